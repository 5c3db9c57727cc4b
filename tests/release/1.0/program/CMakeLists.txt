cmake_minimum_required(VERSION 3.25)
project(Released LANGUAGES CXX)

find_package(Muster 1.0 REQUIRED)

add_executable(released main.cpp)
target_link_libraries(released PRIVATE Muster::muster)
