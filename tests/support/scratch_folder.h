/* A fresh working folder for a test, as cmocka set-up and tear-down. */
#pragma once

#include <stddef.h>

#define SCRATCH_TEST(name) cmocka_unit_test_setup_teardown(name, scratch_enter, scratch_leave)

int scratch_enter(void **fixture);
int scratch_leave(void **fixture);
void scratch_write(const char *path, const char *text);
/* The bytes and a final 0, for the caller to free. `size` may be NULL. */
char *scratch_read(const char *path, size_t *size);
int scratch_file_count(void); /* hidden files too */
