#include "film/video.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/child.h"
#include "platform/file.h"
#include "platform/memory.h"
#include "platform/path.h"

#include <errno.h>
#include <string.h>

enum {
    MOST_WORDS = 64
};

/* For one palette, ffmpeg holds every frame until the last, at four bytes a pixel. */
static const double most_held_pixels = 128e6;

static const char mp4_words[] =
    "-vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_inp,"
    "format=yuv420p,setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1 "
    "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv "
    "-c:v libx264 -crf 17 -movflags +faststart -f mp4";
/* An ordered dither stands still, where error diffusion would crawl. */
static const char gif_words[] =
    "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=4 -f gif";
static const char long_gif_words[] = "-vf split[a][b];[a]palettegen=stats_mode=single[p];"
                                     "[b][p]paletteuse=new=1:dither=bayer:bayer_scale=4 -f gif";

struct cg_video {
    cg_output *output;
    uint8_t *pixels;
    size_t frame_bytes;
    cg_child *encoder;
};

cg_video_kind cg_video_kind_of(const char *path)
{
    if (cg_path_ends_with(path, ".mp4")) {
        return CG_VIDEO_MP4;
    }
    return cg_path_ends_with(path, ".gif") ? CG_VIDEO_GIF : CG_VIDEO_NONE;
}

double cg_video_usual_fps(cg_video_kind kind)
{
    return kind == CG_VIDEO_GIF ? 25 : 30; /* a GIF's delays are in hundredths of a second */
}

/* Words between spaces. An MP4 needs seeking, which "pipe:" would not allow. */
static char *command_for(cg_video_kind kind, const cg_video_format *format)
{
    bool held = (double)format->width * format->height * format->frames <= most_held_pixels;
    const char *gif = held ? gif_words : long_gif_words;
    char *fps = cg_number_format_double(format->fps);
    char *command =
        cg_format("ffmpeg -nostdin -loglevel error -xerror -f rawvideo -pixel_format rgb24 "
                  "-video_size %dx%d -framerate %s -i pipe:0 %s -y file:%s",
                  format->width, format->height, fps, kind == CG_VIDEO_MP4 ? mp4_words : gif,
                  cg_child_output_name);
    free(fps);
    return command;
}

static bool start_encoder(cg_video *video, const cg_video_format *format, const char *other_way,
                          cg_error *error)
{
    char *command = command_for(cg_video_kind_of(cg_video_path(video)), format);
    char *words[MOST_WORDS] = {command};
    for (int i = 1; words[i - 1] && i < MOST_WORDS - 1; i++) {
        words[i] = cg_cut_at(words[i - 1], ' ');
    }
    video->encoder = cg_child_start(words, cg_output_stream(video->output));
    int cause = errno;
    free(command);
    return video->encoder || cg_fail(error, "MP4 and GIF need the ffmpeg program, which %s%s; %s",
                                     cause == ENOENT ? "is not installed" : "does not start: ",
                                     cause == ENOENT ? "" : strerror(cause), other_way);
}

cg_video *cg_video_begin(cg_output *output, const cg_video_format *format, const char *other_way,
                         cg_error *error)
{
    size_t pixels = (size_t)format->width * (size_t)format->height;
    cg_video *video = cg_alloc(1, sizeof *video);
    *video = (cg_video){output, cg_alloc_picture(pixels, 3), 3 * pixels, NULL};
    if (!video->pixels) {
        cg_fail(error, "a frame of %dx%d does not fit in memory", format->width, format->height);
    } else if (start_encoder(video, format, other_way, error)) {
        return video;
    }
    cg_video_destroy(video);
    return NULL;
}

const char *cg_video_path(const cg_video *video)
{
    return cg_output_path(video->output);
}

/* Its first complaint is the cause, and the rest are consequences. */
static bool fail_encoder(const cg_video *video, cg_child_end end, cg_error *error)
{
    if (!end.said[0]) {
        snprintf(end.said, sizeof end.said, "it ended with %s %d",
                 end.signalled ? "signal" : "status", end.status);
    }
    end.said[strcspn(end.said, "\n")] = '\0';
    return cg_fail(error, "ffmpeg could not write '%s': %.299s", cg_output_path(video->output),
                   end.said);
}

bool cg_video_render(cg_video *video, cg_film *film, cg_engine *engine, int frame,
                     cg_export_report *report, cg_error *error)
{
    cg_export_targets targets = {.pixels = video->pixels};
    return cg_film_render(film, engine, frame, &targets, report, error) &&
           (cg_child_write(video->encoder, video->pixels, video->frame_bytes) ||
            fail_encoder(video, cg_child_wait(video->encoder), error));
}

bool cg_video_commit(cg_video *video, cg_error *error)
{
    cg_child_end end = cg_child_wait(video->encoder);
    cg_file_facts file = cg_file_of(cg_output_stream(video->output));
    /* Some versions exit with 0 when the disk fills at the very end, but they do say so. */
    bool failed = end.status != 0 || (file.is_regular && !file.size) || strstr(end.said, "Error ");
    return failed ? fail_encoder(video, end, error) : cg_output_commit(video->output, error);
}

void cg_video_destroy(cg_video *video)
{
    if (video) {
        cg_child_destroy(video->encoder);
        cg_output_destroy(video->output);
        free(video->pixels);
        free(video);
    }
}
