"""From a study file to a report: check, execute, cache and compile."""
