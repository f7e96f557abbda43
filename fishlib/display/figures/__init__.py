"""One module of figures for each chapter. Each function returns a matplotlib figure."""
