if(QWKHUB_FUZZ)
  file(GLOB targets CONFIGURE_DEPENDS fuzz/*.cpp)
  foreach(source ${targets})
    get_filename_component(name ${source} NAME_WE)
    add_executable(fuzz_${name} ${source})
    set_target_properties(fuzz_${name} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(fuzz_${name} PRIVATE console)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
  return()
endif()

find_package(doctest REQUIRED)
include(${doctest_DIR}/doctest.cmake)
find_library(RAPIDCHECK rapidcheck REQUIRED)

# Unit tests: a doctest program for each source folder.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support})
target_link_libraries(test_support PUBLIC core doctest::doctest ${RAPIDCHECK})
target_compile_options(test_support PUBLIC -O0)
target_compile_definitions(test_support PUBLIC QWKHUB_SOURCE="${PROJECT_SOURCE_DIR}")
foreach(folder core qwk fido soup groupmail hub toss admin net console)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE ${folder} test_support)
    doctest_discover_tests(${folder}_tests TEST_PREFIX "${folder}: " ADD_LABELS 0
                           PROPERTIES TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1)
  endif()
endforeach()

# The fuzz targets are compiled here too, so that they are type-checked and linted.
file(GLOB fuzz CONFIGURE_DEPENDS fuzz/*.cpp)
if(fuzz AND NOT QWKHUB_SANITIZE)
  add_library(fuzz_check OBJECT ${fuzz})
  set_target_properties(fuzz_check PROPERTIES UNITY_BUILD OFF)
  target_compile_options(fuzz_check PRIVATE -O0)
  target_link_libraries(fuzz_check PRIVATE console)
endif()

# Program tests drive the real qwkhub with packets that Python lays out from the specifications.
# Debian's own interpreter comes first, because it sees the modules that apt installs.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS program/*/*_test.py)
foreach(script ${scripts})
  string(REGEX REPLACE ".*/(.*)/(.*)\\.py" "\\1.\\2" name ${script})
  add_test(NAME "program: ${name}" COMMAND ${PYTHON} -B -m unittest -v ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties("program: ${name}" PROPERTIES TIMEOUT 600 ENVIRONMENT QWKHUB=${PROJECT_BINARY_DIR}/qwkhub)
endforeach()
