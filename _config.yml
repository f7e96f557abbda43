# A plain `jupyter-book build .` runs each chapter on its example. `fishlib build` starts from this
# file too, and sets the title and turns execution off, since papermill has done it.
title: Assessing data-limited fisheries
author: ""
copyright: ""
only_build_toc_files: true
exclude_patterns: [".venv", "_build", "docs", "README.md", "**.ipynb"]

execute:
  execute_notebooks: force
  timeout: 600

latex:
  use_jupyterbook_latex: false

parse:
  myst_enable_extensions: [colon_fence, dollarmath, deflist]

sphinx:
  config:
    # Of jupyter-book's usual extensions, those that need a network or go unused are left out.
    extensions:
      - myst_nb
      - jupyter_book
      - sphinx_external_toc
      - sphinx_book_theme
      - sphinx_copybutton
      - sphinx_comments  # Unused, but jupyter-book sets its options.
      - fishlib.book.sphinx_extension
    html_copy_source: false
    html_show_sourcelink: false
    html_use_index: false
    html_context: {default_mode: auto}
    html_show_copyright: false
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    smartquotes: false
    # Typeset only what a chapter marks as mathematics, never a user's text.
    mathjax3_config:
      startup: {elements: [".math"]}
      options: {enableMenu: false}
    html_theme_options:
      navbar_persistent: []  # Without this the menu does not open on a phone.
      home_page_in_toc: true
      use_download_button: false
      use_fullscreen_button: false
      footer_content_items: []
      search_bar_text: Search
