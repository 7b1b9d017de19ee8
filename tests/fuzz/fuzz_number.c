#include "properties.h"

#include "base/text.h"
#include "scene/effort.h"

static void require_double_identity(double value)
{
    cg_error error;
    double read = 0;
    char *text = cg_number_format_double(value);
    require(cg_number_parse_double(&read, text, &error) && read == value, "it reads back:", text);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = cg_format("%.*s", (int)size, size > 0 ? (const char *)data : "");
    cg_effort effort = {0};
    cg_effort_add(&effort, text, 1);
    REQUIRE(effort.costly + effort.cheap <= size);

    MPFR_DECL_INIT(coarse, 64);
    MPFR_DECL_INIT(fine, CG_REAL_BITS);
    cg_error error;
    bool is_number = cg_number_parse(fine, text, &error);
    REQUIRE(cg_number_parse(coarse, text, &error) == is_number);
    if (is_number) {
        REQUIRE(mpfr_number_p(fine));
        mpfr_sub(coarse, coarse, fine, MPFR_RNDN);
        mpfr_mul_2ui(coarse, coarse, 63, MPFR_RNDN);
        REQUIRE(mpfr_cmpabs(coarse, fine) <= 0);
    }
    double value = 0;
    if (is_number && cg_number_parse_double(&value, text, &error)) {
        require_double_identity(value);
    }
    free(text);
    return 0;
}
