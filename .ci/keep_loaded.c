/* Linked into the sanitized programs. Mesa's driver keeps a few blocks in its globals, which look
 * leaked once it is unloaded. Keeping it loaded needs no suppression, so every real leak fails. */

int dlclose(void *library)
{
    (void)library;
    return 0;
}
