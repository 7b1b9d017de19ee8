/* Dear ImGui, as systems build it, has characters of 16 bits, and would spoil any other, or a byte
 * that is not UTF-8. So it is given a stand-in for each of those, and draws the real glyph for it.
 */
#pragma once

#include <cstdint>
#include <string>

uint32_t stand_in_for(uint32_t code); /* most characters stand for themselves */
uint32_t meant_by(uint32_t stand_in);
std::string with_stand_ins(const char *text);
std::string without_stand_ins(const char *text);
