#include "platform/fonts.h"

#include "base/memory.h"
#include "platform/path.h"
#include "platform/windows/win32.h"

/* Chinese, Japanese and Korean write some shared characters differently. */
static const char *font_of_language(void)
{
    LANGID language = GetUserDefaultUILanguage();
    switch (PRIMARYLANGID(language)) {
    case LANG_JAPANESE:
        return "YuGothM.ttc";
    case LANG_KOREAN:
        return "malgun.ttf";
    case LANG_CHINESE:
        return SUBLANGID(language) == SUBLANG_CHINESE_SIMPLIFIED ? "msyh.ttc" : "msjh.ttc";
    default:
        return "msyh.ttc";
    }
}

static char *folder_under(const wchar_t *variable, const char *name)
{
    char *parent = cg_win32_variable(variable);
    char *folder = parent ? cg_path_join(parent, name) : NULL;
    free(parent);
    return folder;
}

cg_font_list cg_system_fonts(void)
{
    /* Those of Windows' own interface come before the rest of the folder. */
    const char *const preferred[] = {"segoeui.ttf",  font_of_language(), "msyh.ttc",
                                     "YuGothM.ttc",  "malgun.ttf",       "LeelawUI.ttf",
                                     "seguisym.ttf", "seguiemj.ttf"};
    cg_font_list list = {0};
    char *shared = folder_under(L"SystemRoot", "Fonts");
    char *own = folder_under(L"LOCALAPPDATA", "Microsoft\\Windows\\Fonts");
    if (shared) {
        for (size_t i = 0; i < CG_COUNT(preferred); i++) {
            char *path = cg_path_join(shared, preferred[i]);
            cg_font_list_add(&list, path, 0);
            free(path);
        }
        cg_font_list_add_folder(&list, shared);
    }
    if (own) {
        cg_font_list_add_folder(&list, own);
    }
    free(shared);
    free(own);
    return list;
}
