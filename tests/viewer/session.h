/* An explorer and its files, with no window. */
#pragma once

#include "viewer/files/files.h"

typedef struct {
    cg_explorer explorer;
    cg_files files;
} session;

/* It keeps its state in "chaosgame" in the current folder. */
session *session_begin(const char *source);
void session_end(session *self);
int session_wakes(void); /* of all sessions so far */
void session_zoom(session *self, double factor);
void session_await_opening(session *self);
void session_await_export(session *self);
