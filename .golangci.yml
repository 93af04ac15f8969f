version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - unconvert
  settings:
    lll: # .ci/run enables it for the lines that changed since the release
      line-length: 120
      tab-width: 1
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
