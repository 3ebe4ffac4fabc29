site_name: exactlp
site_description: Exact rational linear programming, where every answer comes with a proof
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 2
  sticky_navigation: false
extra_css: [manual.css]
hooks: [docs/hooks.py]
exclude_docs: |
  hooks.py
  __pycache__/
markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.snippets:
      base_path: [!relative $config_dir]
      check_paths: true
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: google
            docstring_section_style: list
            extensions: [griffe_sphinx]
            filters: ["!^_", "!^(describe|report|document)$"]  # api/index.md has these, for every result
            heading_level: 3
            line_length: 100
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_heading: true
            show_source: false
validation:
  anchors: warn
  omitted_files: warn
nav:
  - Home: index.md
  - tutorial.md
  - examples.md
  - Guides:
      - guides/solving.md
      - guides/integer.md
      - guides/checking.md
      - guides/python.md
      - guides/certify.md
      - guides/analysis.md
      - guides/short-proofs.md
      - guides/lean.md
      - guides/polyhedra.md
      - guides/homework.md
      - guides/duality.md
      - guides/grading.md
      - guides/playground.md
      - guides/networks.md
      - guides/decomposition.md
      - guides/fuzzing.md
      - guides/batch.md
  - Reference:
      - reference/installing.md
      - reference/commands.md
      - reference/python-input.md
      - reference/verdicts.md
      - reference/live-objects.md
      - reference/modelling-libraries.md
      - reference/worked-solutions.md
      - reference/fuzzer.md
      - reference/limits.md
      - reference/glossary.md
  - Formats:
      - reference/model-files.md
      - reference/textbook-formats.md
      - reference/work.md
      - reference/answer-files.md
      - reference/other-formats.md
      - reference/certificates.md
      - reference/integer-certificates.md
      - reference/analysis-certificates.md
  - API:
      - api/index.md
      - api/solving.md
      - api/modelling.md
      - api/certificates.md
      - api/certifying.md
      - api/analysis.md
      - api/polyhedra.md
      - api/teaching.md
      - api/networks.md
      - api/decomposition.md
      - api/fuzzing.md
      - api/batches.md
  - Project:
      - project/code-map.md
      - project/contributing.md
      - project/methods.md
      - project/figures.md
