# Each commands/*/NAME.cpp defines tools::add_NAME. The list of them is made here.
file(GLOB command_files CONFIGURE_DEPENDS tools/qwkhub/commands/*/*.cpp)
list(TRANSFORM command_files REPLACE ".*/(.*)\\.cpp" "COMMAND(\\1)\n" OUTPUT_VARIABLE commands)
list(SORT commands)
list(JOIN commands "" command_list)
file(CONFIGURE OUTPUT generated/command_list.inc CONTENT "${command_list}")

file(GLOB_RECURSE program_files CONFIGURE_DEPENDS tools/qwkhub/*.cpp)
add_executable(qwkhub ${program_files})
target_include_directories(qwkhub PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(qwkhub PRIVATE console)
# CLI11 is slow to compile, and its speed does not matter.
set_source_files_properties(tools/qwkhub/command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
