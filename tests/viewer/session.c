#include "viewer/session.h"

#include "base/memory.h"
#include "viewer/desktop.h"
#include "viewer/scenes.h"

#include <stdatomic.h>
#include <unistd.h>

static atomic_int wakes;

static void wake(void)
{
    wakes++;
}

session *session_begin(const char *source)
{
    char *folder = getcwd(NULL, 0);
    setenv("XDG_STATE_HOME", folder, 1);
    free(folder);
    session *self = cg_alloc(1, sizeof *self);
    self->explorer = open_explorer(source);
    cg_documents_init(&self->files.documents, &self->explorer, false, wake);
    cg_autosave_init(&self->files.autosave, &self->explorer);
    return self;
}

void session_end(session *self)
{
    cg_files_free(&self->files);
    cg_explorer_free(&self->explorer);
    free(self);
}

int session_wakes(void)
{
    return wakes;
}

void session_zoom(session *self, double factor)
{
    cg_view_zoom(&self->explorer.navigation.view, factor, 0.1, 0.2);
    self->explorer.navigation.at_home = false;
}

void session_await_opening(session *self)
{
    AWAIT((cg_documents_update(&self->files.documents), !self->files.documents.opening));
}

void session_await_export(session *self)
{
    AWAIT((cg_files_update(&self->files, 0), !self->files.job));
}
