/* How one file names another, so that the two can move together. Names are separated by '/' on
 * every system, and the caller frees them. */
#pragma once

/* The folder in which the file at `path` really lies, or will: with no links, and a '/' at its end.
 * For a pipe it is the working folder. */
char *cg_real_folder_of(const char *path);
/* A full path to `path` with no "..". It keeps the links that come after the last one. */
char *cg_path_direct(const char *path);
/* The shortest way from a real folder to `path`, through the links that `path` names or past them.
 * A full path if there is no way, as between drives. */
char *cg_path_from(const char *folder, const char *path);
