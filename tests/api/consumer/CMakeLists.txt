cmake_minimum_required(VERSION 3.22)
project(Example CXX)

find_package(Proviso 0.1 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE Proviso::Proviso)
