cmake_minimum_required(VERSION 3.25)
project(CustomRule LANGUAGES CXX)

find_package(Muster REQUIRED)

add_executable(custom_rule main.cpp)
target_link_libraries(custom_rule PRIVATE Muster::muster)
