/* What must hold of anything that a parser accepts. A breach aborts, which libFuzzer reports. */
#pragma once

#include "scene/scene.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) require(condition, #condition, "")
void require(bool holds, const char *what, const char *detail);

/* Well-formed UTF-8 with no control characters or direction marks. Accepts NULL. */
void require_printable(const char *text);
/* Saved in either format, it reads back as the same; and a small game plays or is refused. */
void require_sound_scene(const cg_scene *scene);
/* Parses decoded text as a scene file, and checks what comes of it. */
void require_scene_or_error(const char *text);
