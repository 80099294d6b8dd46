cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES CXX)

find_package(nstr 0.1 REQUIRED COMPONENTS applications internet)

add_executable(outside outside.cc)
target_link_libraries(outside PRIVATE nstr::nstr nstr::ns3-applications)

add_executable(audited audited.cc)
target_link_libraries(audited PRIVATE nstr::nstr nstr::ns3-applications nstr::ns3-internet)
