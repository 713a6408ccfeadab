# The site's one configuration. The build copies it beside the pages, so paths are relative to nbs/.
project:
  type: website
  output-dir: _docs

format:
  html:
    theme: litera
    css: site/styles.css
    toc: true
    code-overflow: scroll
    filters: [site/folds.lua]
    grid:
      sidebar-width: 280px
      body-width: 900px
      margin-width: 200px
    html-math-method: katex  # the build points it at the site's own copy

website:
  title: resampling_lit
  description: Resampling for small samples, where the ordinary bootstrap is biased, invalid or slow
  page-navigation: true
  search: true
  sidebar:
    style: docked
    search: true
    collapse-level: 2
    # Each glob has a * straight after its folder. Without one, Quarto nests the folder again.
    contents:
      - text: Home
        href: index.ipynb
      - section: Guides
        contents: "guides/*.ipynb"
      - section: "Young and Daniels: the bootstrap"
        href: bootstrap/index.ipynb
        contents:
          - section: The paper
            contents: "bootstrap/*0[1-9]_*.ipynb"
          - section: The methods
            contents: "bootstrap/*[1-9][0-9]_*.ipynb"
          - section: The machinery
            contents: "bootstrap/numerics/*[0-9]_*.ipynb"
      - section: "Loh: an endpoint"
        href: endpoint/index.ipynb
        contents:
          - section: The paper
            contents: "endpoint/*0[1-9]_*.ipynb"
          - section: The methods
            contents: "endpoint/*[1-9][0-9]_*.ipynb"
          - section: The machinery
            contents: "endpoint/numerics/*[0-9]_*.ipynb"
      - section: "James: survival curves"
        href: survival/index.ipynb
        contents:
          - section: The paper
            contents: "survival/*0[1-9]_*.ipynb"
          - section: One curve
            contents: "survival/curves/*[0-9]_*.ipynb"
          - section: Several groups
            contents: "survival/groups/*[0-9]_*.ipynb"
          - section: Competing risks
            contents: "survival/incidence/*[0-9]_*.ipynb"
          - section: To try them
            contents: "survival/*[1-9][0-9]_*.ipynb"
          - section: The machinery
            contents: "survival/numerics/*[0-9]_*.ipynb"
      - section: "Andreatta and Kaufman: weighted sampling"
        href: successive/index.ipynb
        contents:
          - section: The paper
            contents: "successive/*0[1-9]_*.ipynb"
          - section: The methods
            contents: "successive/*[1-9][0-9]_*.ipynb"
          - section: The machinery
            contents: "successive/numerics/*[0-9]_*.ipynb"
      - section: "Lee, Kim and Cho: paired failures"
        href: bivariate/index.ipynb
        contents:
          - section: The paper
            contents: "bivariate/*0[1-9]_*.ipynb"
          - section: The methods
            contents: "bivariate/*[1-9][0-9]_*.ipynb"
          - section: The machinery
            contents: "bivariate/numerics/*[0-9]_*.ipynb"
      - section: The engine of the intervals
        href: intervals/index.ipynb
        contents:
          - section: The kinds of interval
            contents: "intervals/*[0-9]_*.ipynb"
          - section: The machinery
            contents: "intervals/numerics/*[0-9]_*.ipynb"
      - section: Evidence
        href: evidence/index.ipynb
        contents:
          - section: Coverage and speed
            contents: "evidence/*0[1-9]_*.ipynb"
          - section: The printed values
            contents: "evidence/*1[0-9]_*.ipynb"
          - section: Long studies
            contents: "evidence/*[2-9][0-9]_*.ipynb"
      - section: Reference
        contents:
          - auto: "reference/*[0-9]_*.ipynb"
          - section: The API
            contents: "reference/api/*.ipynb"
          - section: The common core
            href: core/index.ipynb
            contents: "core/*[0-9]_*.ipynb"
