cmake_minimum_required(VERSION 3.25)
project(Released LANGUAGES CXX)

# This release still gave its version as 1.0.0.
find_package(Muster 1.0 REQUIRED)

add_executable(released main.cpp members.cpp)
target_link_libraries(released PRIVATE Muster::muster)
