# Builds the files in console/templates into the program. This happens when CMake configures, so that the
# linter needs no build; an edit to one of them makes CMake configure again.
file(GLOB template_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/console/templates/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${template_files})
set(template_list "")
foreach(file ${template_files})
  get_filename_component(name ${file} NAME)
  file(READ ${file} content)
  string(APPEND template_list "{\"${name}\", R\"embedded(${content})embedded\"},\n")
endforeach()
file(WRITE ${PROJECT_BINARY_DIR}/generated/console_templates.new "${template_list}")
file(COPY_FILE ${PROJECT_BINARY_DIR}/generated/console_templates.new ${PROJECT_BINARY_DIR}/generated/console_templates.inc
     ONLY_IF_DIFFERENT)
target_include_directories(console PRIVATE ${PROJECT_BINARY_DIR})
