/* Linked into the sanitized programs. Mesa's driver keeps a few blocks in its globals, which look
 * leaked once it is unloaded. Keeping it loaded needs no suppression, so every real leak fails. */

#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
