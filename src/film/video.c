#include "film/video.h"

#include "base/memory.h"
#include "base/text.h"
#include "film/frame_files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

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
    size_t frame_bytes;
    pid_t encoder;   /* 0 if it is not running */
    int frames, log; /* its stdin and stderr; -1 if closed */
    struct sigaction on_broken_pipe;
};

cg_video_kind cg_video_kind_of(const char *path)
{
    if (cg_path_ends_with(path, ".mp4")) {
        return CG_VIDEO_MP4;
    }
    return cg_path_ends_with(path, ".gif") ? CG_VIDEO_GIF : CG_VIDEO_NONE;
}

/* Words between spaces. An MP4 needs seeking, which "pipe:" would not allow. */
static char *command_for(cg_video_kind kind, const cg_video_format *format)
{
    bool held = (double)format->width * format->height * format->frames <= most_held_pixels;
    const char *gif = held ? gif_words : long_gif_words;
    char *fps = cg_number_format_double(format->fps);
    char *command =
        cg_format("ffmpeg -nostdin -loglevel error -xerror -f rawvideo -pixel_format rgb24 "
                  "-video_size %dx%d -framerate %s -i pipe:0 %s -y file:/dev/stdout",
                  format->width, format->height, fps, kind == CG_VIDEO_MP4 ? mp4_words : gif);
    free(fps);
    return command;
}

/* Returns 0, or an errno. */
static int start_encoder(cg_video *video, char *command)
{
    char *words[MOST_WORDS] = {0};
    for (int i = 0; command && i < MOST_WORDS - 1; i++) {
        words[i] = strsep(&command, " ");
    }
    int ends[2];
    video->log = memfd_create("ffmpeg", MFD_CLOEXEC);
    if (video->log < 0 || pipe2(ends, O_CLOEXEC) != 0) {
        return errno;
    }
    video->frames = ends[1];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(cg_output_stream(video->output)),
                                     STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, video->log, STDERR_FILENO);
    pid_t encoder = 0;
    int cause = posix_spawnp(&encoder, "ffmpeg", &actions, NULL, words, environ);
    video->encoder = cause ? 0 : encoder;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    return cause;
}

cg_video *cg_video_begin(const char *path, const cg_video_format *format, cg_error *error)
{
    cg_output *output = cg_output_open(path, error);
    if (!output) {
        return NULL;
    }
    cg_video *video = cg_alloc(1, sizeof *video);
    *video = (cg_video){.output = output,
                        .frame_bytes = (size_t)format->width * (size_t)format->height * 3,
                        .frames = -1,
                        .log = -1};
    char *command = command_for(cg_video_kind_of(path), format);
    int cause = start_encoder(video, command);
    free(command);
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &video->on_broken_pipe);
    if (cause) {
        cg_fail(error, "MP4 and GIF need the ffmpeg program, which %s%s; or write PNGs: -o FOLDER/",
                cause == ENOENT ? "is not installed" : "does not start: ",
                cause == ENOENT ? "" : strerror(cause));
        cg_video_destroy(video);
        return NULL;
    }
    return video;
}

/* Ends the frames, and gives the encoder's wait status. */
static int wait_for_encoder(cg_video *video)
{
    int status = 0;
    if (video->frames >= 0) {
        close(video->frames);
    }
    while (video->encoder && waitpid(video->encoder, &status, 0) < 0 && errno == EINTR) {
    }
    video->frames = -1;
    video->encoder = 0;
    return status;
}

/* Its first complaint is the cause, and the rest are consequences. */
static bool fail_encoder(const cg_video *video, int status, cg_error *error)
{
    char said[300] = {0};
    if (pread(video->log, said, sizeof said - 1, 0) <= 0) {
        snprintf(said, sizeof said, "it ended with %s %d", WIFEXITED(status) ? "status" : "signal",
                 WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
    }
    return cg_fail(error, "ffmpeg could not write '%s': %.*s", cg_output_path(video->output),
                   (int)strcspn(said, "\n"), said);
}

bool cg_video_add(cg_video *video, const uint8_t *rgb, cg_error *error)
{
    for (size_t done = 0; done < video->frame_bytes;) {
        ssize_t count = write(video->frames, rgb + done, video->frame_bytes - done);
        if (count < 0 && errno != EINTR) {
            return fail_encoder(video, wait_for_encoder(video), error);
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool cg_video_commit(cg_video *video, cg_error *error)
{
    int status = wait_for_encoder(video);
    struct stat file;
    bool empty = fstat(fileno(cg_output_stream(video->output)), &file) == 0 &&
                 S_ISREG(file.st_mode) && file.st_size == 0;
    /* Some versions exit with 0 when the disk fills at the very end, but they do say so. */
    char said[1024] = {0};
    bool cut = pread(video->log, said, sizeof said - 1, 0) > 0 && strstr(said, "Error ");
    return status != 0 || empty || cut ? fail_encoder(video, status, error)
                                       : cg_output_commit(video->output, error);
}

void cg_video_destroy(cg_video *video)
{
    if (!video) {
        return;
    }
    if (video->encoder) {
        kill(video->encoder, SIGKILL);
    }
    wait_for_encoder(video);
    if (video->log >= 0) {
        close(video->log);
    }
    sigaction(SIGPIPE, &video->on_broken_pipe, NULL);
    cg_output_destroy(video->output);
    free(video);
}
