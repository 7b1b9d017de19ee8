# Run by CPack on the staged files. Debian wants a changelog, and that and the man page compressed.

file(GLOB_RECURSE manual ${CPACK_TEMPORARY_DIRECTORY}/*/chaosgame.1)
set(changelog ${CPACK_TEMPORARY_DIRECTORY}/usr/share/doc/chaosgame/changelog)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${changelog} "chaosgame (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
  "  * Version ${CPACK_PACKAGE_VERSION}. The changes are in the source's git history.\n\n"
  " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
file(CHMOD ${changelog} PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
execute_process(COMMAND gzip --best --no-name ${manual} ${changelog} COMMAND_ERROR_IS_FATAL ANY)
