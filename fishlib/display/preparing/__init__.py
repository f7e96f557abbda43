"""From a page's tables and settings to the arguments of its method, with notes on the way."""
