format: jb-book
root: chapters/index
parts:
  - caption: Abundance
    chapters:
      - file: chapters/depletion
  - caption: Catch and effort
    chapters:
      - file: chapters/biomass-dynamics
  - caption: Risk and economics
    chapters:
      - file: chapters/vulnerability
      - file: chapters/fleet-bioeconomics
  - caption: Reference
    chapters:
      - file: chapters/references
