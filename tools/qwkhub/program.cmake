# Each tools/commands/NAME.cpp defines tools::add_NAME. The list of them is made here.
file(GLOB command_files CONFIGURE_DEPENDS tools/commands/*.cpp)
set(command_list "")
foreach(file ${command_files})
  get_filename_component(name ${file} NAME_WE)
  string(APPEND command_list "COMMAND(${name})\n")
endforeach()
file(CONFIGURE OUTPUT generated/command_list.inc CONTENT "${command_list}")

file(GLOB_RECURSE program_files CONFIGURE_DEPENDS tools/*.cpp)
add_executable(qwkhub ${program_files})
target_include_directories(qwkhub PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(qwkhub PRIVATE net)
# CLI11 is slow to compile, and its speed does not matter.
set_source_files_properties(tools/command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
