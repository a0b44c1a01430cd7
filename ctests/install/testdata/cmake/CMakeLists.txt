cmake_minimum_required(VERSION 3.16)
project(client C)

find_package(libst 0.2 REQUIRED)
find_package(libst REQUIRED)
find_package(libuwx ${libst_VERSION} EXACT REQUIRED)

foreach(target libst::libst libst::libst_static libuwx::libuwx libuwx::libuwx_static)
  string(REGEX REPLACE ".*::" "" name ${target})
  add_executable(${name} client.c)
  target_link_libraries(${name} PRIVATE ${target})
  target_compile_definitions(${name} PRIVATE PACKAGE_VERSION="${libst_VERSION}")
endforeach()

find_package(libuwx 99 QUIET)
if(libuwx_FOUND)
  message(FATAL_ERROR "a version that is too old was accepted")
endif()
