# What `cmake --install` puts in place, and the .deb that `cpack` makes of it.
include(GNUInstallDirs)
set(etc ${CMAKE_CURRENT_LIST_DIR})

install(TARGETS qwkhub)
install(FILES ${etc}/qwkhub.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${etc}/qwkhub.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME qwkhub)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md
        DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
# The package starts nothing by itself: a hub is a folder, and any user may have one.
install(DIRECTORY ${etc}/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples USE_SOURCE_PERMISSIONS
        PATTERN package.cmake EXCLUDE PATTERN qwkhub.1 EXCLUDE PATTERN qwkhub.bash EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "qwkhub <qwkhub@localhost>" CACHE STRING "The package's Maintainer field")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION mail)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "unar, unzip, arc, arj, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "binkd, bash-completion")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "One program, run from cron, that tosses mail between BBS networks, gates
between their formats and serves offline readers.")
include(CPack)
