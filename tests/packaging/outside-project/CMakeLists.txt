cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES CXX)

find_package(nstr 0.1 REQUIRED COMPONENTS applications)

add_executable(outside outside.cc)
target_link_libraries(outside PRIVATE nstr::nstr nstr::ns3-applications)
