#include "platform/fonts.h"

#include "base/memory.h"
#include "platform/path.h"

#ifdef CG_HAS_FONTCONFIG
#include <dlfcn.h>
#include <fontconfig/fontconfig.h>

/* fontconfig is loaded and not linked: it must be the system's own to understand the system's
 * settings, and the program must start where there is none. */
#define FUNCTIONS(each)                                                                            \
    each(FcInitLoadConfigAndFonts) each(FcConfigDestroy) each(FcNameParse)                         \
        each(FcConfigSubstitute) each(FcDefaultSubstitute) each(FcFontSort) each(FcFontSetDestroy) \
            each(FcPatternGetString) each(FcPatternGetInteger) each(FcPatternDestroy)

typedef struct {
#define DECLARE(name) __typeof__(name) *(name);
    FUNCTIONS(DECLARE)
} fontconfig;

static bool load(fontconfig *fc)
{
    void *library = dlopen("libfontconfig.so.1", RTLD_NOW | RTLD_LOCAL);
    bool ok = library != NULL;
#define FIND(name) ok = ok && (*(void **)&fc->name = dlsym(library, #name)) != NULL;
    FUNCTIONS(FIND)
    return ok;
}

static void add_sorted(const fontconfig *fc, FcConfig *config, FcPattern *wish, cg_font_list *list)
{
    fc->FcConfigSubstitute(config, wish, FcMatchPattern);
    fc->FcDefaultSubstitute(wish);
    FcResult result;
    /* Trimmed to the fonts that have a character which those before them lack. */
    FcFontSet *fonts = fc->FcFontSort(config, wish, FcTrue, NULL, &result);
    if (!fonts) {
        return;
    }
    for (int i = 0; i < fonts->nfont; i++) {
        FcChar8 *path = NULL;
        int index = 0;
        fc->FcPatternGetInteger(fonts->fonts[i], FC_INDEX, 0, &index);
        if (fc->FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &path) == FcResultMatch) {
            cg_font_list_add(list, (const char *)path, index);
        }
    }
    fc->FcFontSetDestroy(fonts);
}

static bool ask_fontconfig(cg_font_list *list)
{
    fontconfig fc;
    FcConfig *config = load(&fc) ? fc.FcInitLoadConfigAndFonts() : NULL;
    if (!config) {
        return false;
    }
    FcPattern *wish = fc.FcNameParse((const FcChar8 *)"sans-serif:scalable=true");
    if (wish) {
        add_sorted(&fc, config, wish, list);
        fc.FcPatternDestroy(wish);
    }
    fc.FcConfigDestroy(config);
    return true;
}
#else
static bool ask_fontconfig(cg_font_list *list)
{
    (void)list;
    return false;
}
#endif

cg_font_list cg_system_fonts(void)
{
    static const char *const folders[] = {
        "~/.local/share/fonts", "~/.fonts",       "/usr/local/share/fonts", "/usr/share/fonts",
        "~/Library/Fonts",      "/Library/Fonts", "/System/Library/Fonts"};
    cg_font_list list = {0};
    if (ask_fontconfig(&list)) {
        return list;
    }
    for (size_t i = 0; i < CG_COUNT(folders); i++) {
        char *folder = cg_path_in("/", folders[i]);
        cg_font_list_add_folder(&list, folder);
        free(folder);
    }
    return list;
}
