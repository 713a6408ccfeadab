# The site's one configuration. The build copies it beside the pages, so paths are relative to nbs/.
project:
  type: website
  output-dir: _docs
  resources: ["site/*.js"]

format:
  html:
    theme:
      light: litera
      dark: [darkly, site/dark.scss]
    respect-user-color-scheme: true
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
  # A page gets the first sidebar that lists it. The first is for readers, the second for those
  # who ask how it works. Each glob has a * straight after its folder, or Quarto nests the folder again.
  sidebar:
    - id: readers
      style: docked
      search: true
      collapse-level: 2
      contents:
        - text: Home
          href: index.ipynb
        - section: Do a job
          contents:
            - section: Means and comparisons
              contents:
                - guides/01_skewed_mean.ipynb
                - guides/10_compare_two_groups.ipynb
                - guides/13_several_groups.ipynb
                - guides/14_ab_test.ipynb
                - guides/15_slope.ipynb
            - section: Survival and trials
              contents:
                - guides/03_survival_curve.ipynb
                - guides/11_two_arm_trial.ipynb
                - guides/12_competing_risks.ipynb
            - section: Extremes and failures
              contents:
                - guides/02_largest_value.ipynb
                - guides/05_remaining_faults.ipynb
                - guides/06_failing_together.ipynb
            - section: Surveys
              contents:
                - guides/04_weighted_sampling.ipynb
            - section: Files, tools and planning
              contents:
                - guides/08_from_a_file.ipynb
                - guides/09_from_other_tools.ipynb
                - guides/07_coverage_study.ipynb
        - section: Learn a paper
          contents:
            - section: Background
              href: background/index.ipynb
              contents: "background/*[0-9]_*.ipynb"
            - section: "Young and Daniels: the bias of the bootstrap"
              href: bootstrap/index.ipynb
              contents:
                - auto: "bootstrap/*0[1-9]_*.ipynb"
                - auto: "bootstrap/*_widget.ipynb"
            - section: "Loh: the largest possible value"
              href: endpoint/index.ipynb
              contents:
                - auto: "endpoint/*0[1-9]_*.ipynb"
                - auto: "endpoint/*_widget.ipynb"
            - section: "James: weighted bootstraps for survival"
              href: survival/index.ipynb
              contents:
                # These are in the learner's order, not the paper's.
                - survival/01_weighted_estimators.ipynb
                - survival/03_von_mises_expansions.ipynb
                - survival/05_canonical_gradients.ipynb
                - survival/06_edgeworth_expansions.ipynb
                - survival/04_validity_of_expansions.ipynb
                - survival/02_choice_of_weights.ipynb
                - survival/07_simulation_study.ipynb
                - auto: "survival/*_widget.ipynb"
            - section: "Andreatta and Kaufman: successive sampling"
              href: successive/index.ipynb
              contents:
                - auto: "successive/*0[1-9]_*.ipynb"
                - auto: "successive/*_widget.ipynb"
            - section: "Lee, Kim and Cho: paired failures"
              href: bivariate/index.ipynb
              contents:
                - auto: "bivariate/*0[1-9]_*.ipynb"
                - auto: "bivariate/*_widget.ipynb"
        - section: Look it up
          contents:
            - section: Functions and classes
              href: reference/01_api.ipynb
              contents: "reference/api/*.ipynb"
            - intervals/07_choice.ipynb
            - evidence/01_coverage.ipynb
            - evidence/06_speed.ipynb
            - evidence/10_scoreboard.ipynb
            - reference/02_errata.ipynb
            - reference/03_references.ipynb
        - inside.ipynb
    - id: inside
      style: docked
      search: true
      collapse-level: 2
      contents:
        - text: Back to the guides and lessons
          href: index.ipynb
        - section: bootstrap
          contents:
            - section: The methods
              contents: "bootstrap/*[1-9][0-9]_*.ipynb"
            - section: Linear models
              contents: "bootstrap/regression/*[0-9]_*.ipynb"
            - section: The machinery
              contents: "bootstrap/numerics/*[0-9]_*.ipynb"
        - section: endpoint
          contents:
            - section: The methods
              contents: "endpoint/*[1-9][0-9]_*.ipynb"
            - section: The machinery
              contents: "endpoint/numerics/*[0-9]_*.ipynb"
        - section: survival
          contents:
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
        - section: successive
          contents:
            - section: The methods
              contents: "successive/*[1-9][0-9]_*.ipynb"
            - section: The machinery
              contents: "successive/numerics/*[0-9]_*.ipynb"
        - section: bivariate
          contents:
            - section: The methods
              contents: "bivariate/*[1-9][0-9]_*.ipynb"
            - section: The machinery
              contents: "bivariate/numerics/*[0-9]_*.ipynb"
        - section: Shared by the papers
          contents:
            - section: The engine of the intervals
              href: intervals/index.ipynb
              contents: "intervals/*[0-9]_*.ipynb"
            - section: The engine's machinery
              contents: "intervals/numerics/*[0-9]_*.ipynb"
            - section: The common core
              href: core/index.ipynb
              contents: "core/*[0-9]_*.ipynb"
        - section: Evidence
          href: evidence/index.ipynb
          contents:
            - section: Coverage and speed
              contents: "evidence/*0[1-9]_*.ipynb"
            - section: The printed values
              contents: "evidence/*1[0-9]_*.ipynb"
            - section: Long studies
              contents: "evidence/*[2-9][0-9]_*.ipynb"
