---
topology:
  "links":
    - endpoints: [a:1, b:1]
