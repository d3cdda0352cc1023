site_name: pumpsel
site_dir: build/site
use_directory_urls: false  # so that the site opens from a folder, without a server
exclude_docs: scripts/
hooks: [docs/scripts/site_links.py]

theme:
  name: mkdocs
  highlightjs: false  # it would be fetched from the internet

markdown_extensions:
  - toc: {permalink: true}

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - How-to guides:
      - how-to/install.md
      - how-to/collections.md
      - how-to/import-tables.md
      - how-to/digitizing.md
      - how-to/digitizing-pictures.md
      - how-to/reviewing.md
      - how-to/jobs.md
      - how-to/special-duties.md
      - how-to/batch.md
      - how-to/networks.md
      - how-to/pipeline.md
      - how-to/datasheets.md
      - how-to/offers.md
      - how-to/diagnose.md
      - how-to/web.md
  - Reference:
      - reference/commands.md
      - reference/api.md
      - reference/web-api.md
      - reference/project-file.md
      - reference/applications.md
      - reference/liquids.md
      - reference/equipment-list.md
      - reference/catalog-table.md
      - reference/importing.md
      - reference/corrections.md
      - reference/nested-files.md
      - reference/audit.md
      - reference/catalog-file.md
      - reference/limits.md
      - architecture.md
  - Methods:
      - methods/system.md
      - methods/selection.md
      - methods/operation.md
      - methods/wells.md
      - methods/slurry.md
      - methods/generic-series.md
      - methods/pipe-size.md
      - methods/surge.md
      - methods/sump.md
      - methods/diagnosis.md
      - methods/chart-reader.md
      - methods/accuracy.md
      - methods/performance.md
