format: jb-book
root: book/index
parts:
  - caption: Foundations
    numbered: 1
    chapters:
      - file: book/foundations/judging-a-forecast
      - file: book/foundations/fitting-a-model
      - file: book/foundations/fitting-by-descent
      - file: book/foundations/seasons-and-smoothing
      - file: book/foundations/arima
      - file: book/foundations/seasonal-arima
      - file: book/foundations/fuzzy-sets
  - caption: Tools
    numbered: 1
    chapters:
      - file: book/tools/neural-networks
      - file: book/tools/linear-programs
      - file: book/tools/curved-programs
  - caption: ANFIS
    numbered: 1
    chapters:
      - file: book/anfis/anfis-by-hand
      - file: book/anfis/hybrid-learning
      - file: book/anfis/daily-sales
  - caption: Partial consensus
    numbered: 1
    chapters:
      - file: book/consensus/fuzzy-regression
      - file: book/consensus/partial-consensus
      - file: book/consensus/yield-learning
  - caption: Collaboration
    numbered: 1
    chapters:
      - file: book/collaboration/goal-programming
      - file: book/collaboration/hidden-layer
      - file: book/collaboration/experts
      - file: book/collaboration/learning-tree
      - file: book/collaboration/global-co2
  - caption: Seasonal series
    numbered: 1
    chapters:
      - file: book/seasonal/fuzzy-time-series
      - file: book/seasonal/seasonal-method
      - file: book/seasonal/air-pollution
  - caption: Radial basis networks
    numbered: 1
    chapters:
      - file: book/rbfn/radial-basis-networks
      - file: book/rbfn/choosing-inputs
  - caption: Beyond the papers
    numbered: 1
    chapters:
      - file: book/beyond/calibrated-ranges
      - file: book/beyond/pooling
      - file: book/beyond/foundation-model
      - file: book/beyond/your-own-data
  - caption: Reference
    chapters:
      - file: book/reference/verdicts
      - file: book/reference/notation
      - file: book/reference/teaching
      - file: book/reference/data
      - file: book/reference/api
      - file: book/reference/command-line
      - file: book/reference/reading-files
      - file: book/reference/fis-files
      - file: book/reference/performance
      - file: book/reference/bibliography
