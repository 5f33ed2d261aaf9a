target_sources(irops_instances PRIVATE
  crews.cpp
  generator.cpp
  geography.cpp
  passengers.cpp
  route_map.cpp
  rotations.cpp
  storm.cpp
)
