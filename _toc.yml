format: jb-book
root: book/index
parts:
  - caption: Foundations
    chapters:
      - file: book/foundations/judging-a-forecast
      - file: book/foundations/fuzzy-sets
  - caption: ANFIS
    chapters:
      - file: book/anfis/anfis-by-hand
      - file: book/anfis/hybrid-learning
      - file: book/anfis/daily-sales
  - caption: Reference
    chapters:
      - file: book/reference/data
      - file: book/reference/bibliography
