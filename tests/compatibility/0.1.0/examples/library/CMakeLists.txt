cmake_minimum_required(VERSION 3.22)
project(recover LANGUAGES CXX)

find_package(irops 0.1 REQUIRED)
add_executable(recover recover.cpp)
target_link_libraries(recover PRIVATE irops::irops)
