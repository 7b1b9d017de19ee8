#include "scene/look.h"

#include "base/memory.h"

#define RGB(hex)                                                                                   \
    {                                                                                              \
        (hex) >> 16, ((hex) >> 8) & 0xFF, (hex)&0xFF                                               \
    }

/* Stops run from thin to dense. All but spectrum and autumn take equal steps in Oklab lightness.
 * The first palette is the default. */
// clang-format off
const cg_palette cg_palettes[] = {
    /* violet through teal to pale lime */
    {"aurora", RGB(0x080811), 9,
     {RGB(0x462281), RGB(0x3C44A2), RGB(0x1B65B9), RGB(0x0188B0), RGB(0x03A6AD),
      RGB(0x0AC4A8), RGB(0x40E28C), RGB(0xB3EE83), RGB(0xF6F998)}},
    /* deep green to sunlit yellow */
    {"fern", RGB(0x030A08), 9,
     {RGB(0x004937), RGB(0x00613F), RGB(0x017C3D), RGB(0x229539), RGB(0x47AE2C),
      RGB(0x77C427), RGB(0xA3D922), RGB(0xD7E86C), RGB(0xFEFAAA)}},
    /* blue-green to mint */
    {"emerald", RGB(0x020A0C), 9,
     {RGB(0x014552), RGB(0x015D61), RGB(0x04776D), RGB(0x019279), RGB(0x03AE7E),
      RGB(0x21C98B), RGB(0x44E498), RGB(0xA1F2BB), RGB(0xDFFFE4)}},
    /* olive and old gold */
    {"moss", RGB(0x0D0E08), 9,
     {RGB(0x24462C), RGB(0x355C32), RGB(0x4B7234), RGB(0x678736), RGB(0x879C35),
      RGB(0xABAF3D), RGB(0xD1C148), RGB(0xEBD684), RGB(0xFFEDBF)}},
    /* plum through red to gold */
    {"ember", RGB(0x0B060C), 9,
     {RGB(0x571C6E), RGB(0x89186E), RGB(0xBB0E57), RGB(0xDA3544), RGB(0xF45A23),
      RGB(0xFF861C), RGB(0xFEB14D), RGB(0xFFD77C), RGB(0xFFF8BC)}},
    /* navy to ice */
    {"glacier", RGB(0x050913), 9,
     {RGB(0x273185), RGB(0x2649A6), RGB(0x1A63C6), RGB(0x0F82D5), RGB(0x21A0E0),
      RGB(0x31BEEB), RGB(0x53DAF3), RGB(0xA5EEF5), RGB(0xE6FEFE)}},
    /* indigo through pink to peach */
    {"orchid", RGB(0x090713), 9,
     {RGB(0x302593), RGB(0x582BB1), RGB(0x8530C8), RGB(0xB63CC4), RGB(0xE64AB7),
      RGB(0xFD74A8), RGB(0xFFA4AA), RGB(0xFFCCB8), RGB(0xFFEFDD)}},
    /* bronze to champagne */
    {"gold", RGB(0x0D0907), 9,
     {RGB(0x5F2C1A), RGB(0x7D3D19), RGB(0x9A5110), RGB(0xB1690D), RGB(0xC8830B),
      RGB(0xDB9F22), RGB(0xECBD39), RGB(0xF3DB8E), RGB(0xFEF6D0)}},
    /* greys on black */
    {"silver", RGB(0x000000), 2,
     {RGB(0x3D3D3D), RGB(0xFFFFFF)}},
    /* bright hues, to tell maps apart */
    {"spectrum", RGB(0x0A0B10), 13,
     {RGB(0x8658E1), RGB(0x6870F0), RGB(0x3A86F3), RGB(0x05ABE4), RGB(0x0BC8D8),
      RGB(0x0BD5B6), RGB(0x54DD7D), RGB(0xB1DD4F), RGB(0xF2D935), RGB(0xFEB503),
      RGB(0xFF9127), RGB(0xFF6E45), RGB(0xFB4165)}},
    /* brown through orange to leaf green */
    {"autumn", RGB(0x100907), 9,
     {RGB(0x90302E), RGB(0xB43B2C), RGB(0xDA4620), RGB(0xE96B04), RGB(0xF58E02),
      RGB(0xF6AE0B), RGB(0xF4CE23), RGB(0xCAD219), RGB(0x94D53C)}},
    /* greens on cream paper */
    {"herbarium", RGB(0xF9F5E8), 9,
     {RGB(0xA9BD40), RGB(0x87AE31), RGB(0x629E28), RGB(0x408C31), RGB(0x1B7A35),
      RGB(0x00663B), RGB(0x025139), RGB(0x003D33), RGB(0x002B29)}},
    /* cobalt on white */
    {"porcelain", RGB(0xF8FAFD), 9,
     {RGB(0x52C1E1), RGB(0x2EAAE0), RGB(0x1D90DE), RGB(0x0777D7), RGB(0x135CCE),
      RGB(0x1746B7), RGB(0x19309F), RGB(0x1B2279), RGB(0x161655)}},
    /* black on white, for print */
    {"ink", RGB(0xFFFFFF), 2,
     {RGB(0x555555), RGB(0x000000)}},
};
// clang-format on

const int cg_palette_count = (int)CG_COUNT(cg_palettes);
