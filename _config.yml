title: Fuzzy Forecasting, Step by Step
author: the Fuzzy Forecasting contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", _build, assignments, tests, benchmarks, fuzzylib, dist]

execute:
  execute_notebooks: cache
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

repository:
  # Set this to https://github.com/OWNER/NAME, and each chapter gets Binder and Colab buttons.
  url: ""
  branch: main

latex:
  latex_documents:
    targetname: fuzzy-forecasting.tex

html:
  home_page_in_navbar: true

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx_exercise
    - sphinx-mathjax-offline
  local_extensions:
    boxes: book/_tools
    directives: book/_tools
    downloads: book/_tools
    layout: book/_tools
    printing: book/_tools
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css]
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_code_prompt_show: Show the drawing code
    nb_code_prompt_hide: Hide the drawing code
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    autodoc_typehints: none
    autodoc_default_options:
      members: true
      exclude-members: "set_fit_request, set_predict_request, set_score_request, set_transform_request, set_output, score"
    autodoc_member_order: bysource
    napoleon_custom_sections: [[Attributes, params_style]]  # several names may share an entry
    strip_signature_backslash: true  # or names lose their closing underscore
    napoleon_use_param: false
    autodoc_preserve_defaults: true
    napoleon_use_rtype: false
