graph [ directed 0
  node [ id 0 label "Malm&#246;" Latitude 55.6 Longitude 13.0 ]
  node [ id 1 label "X" pos 10.1 pos 50.2 ]
  node [ id 2 label "X" graphics [ x 1 ] ]
  edge [ source 0 target 1 LinkSpeedRaw 1e9 ]
  edge [ source 1 target 2 dist 4.5 ]
]
