#include "Plugin/FastDeflate.h"

#ifdef ASSIMP_GAME_HAS_ISAL
#include <isa-l/igzip_lib.h>
#endif

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <utility>

namespace Assimp::Plugin {

void DeflateQuickly(const Game::NextPiece &next, const std::function<void(Game::ByteView)> &emit) {
#ifdef ASSIMP_GAME_HAS_ISAL
    constexpr uint32_t kPieceSize = 1 << 16;
    const Game::RawBytes workspace(ISAL_DEF_LVL2_DEFAULT), piece(kPieceSize);
    const auto stream = std::make_unique<isal_zstream>();
    isal_deflate_init(stream.get());
    stream->level = 2;
    stream->level_buf = workspace.data();
    stream->level_buf_size = static_cast<uint32_t>(workspace.size());
    stream->gzip_flag = IGZIP_ZLIB;
    stream->next_out = piece.data();
    stream->avail_out = kPieceSize;
    const auto hasEnded = [&] { return stream->internal_state.state == ZSTATE_END; };
    // No data ends the stream.
    const auto compress = [&](Game::ByteView data, uint16_t flush) {
        stream->next_in = const_cast<uint8_t *>(data.data);
        stream->avail_in = static_cast<uint32_t>(data.size);
        stream->end_of_stream = data.size == 0 ? 1 : 0;
        stream->flush = flush;
        while (data.size == 0 ? !hasEnded() : stream->avail_in != 0) {
            if (isal_deflate(stream.get()) != COMP_OK) {
                throw std::logic_error("ISA-L refuses its settings");
            }
            if (stream->avail_out == 0 || hasEnded()) {
                emit({ stream->next_out = piece.data(), kPieceSize - std::exchange(stream->avail_out, kPieceSize) });
            }
        }
    };
    Game::ByteView data = next();
    // The first byte goes alone. If a long input starts a stream, ISA-L 2.30's output depends on the stream's address.
    if (data.size > 1) {
        compress({ data.data, 1 }, SYNC_FLUSH);
        data = { data.data + 1, data.size - 1 };
    }
    for (compress(data, NO_FLUSH); !hasEnded();) {
        compress(next(), NO_FLUSH);
    }
#else
    Game::DeflateWithZlib(next, emit);
#endif
}

} // namespace Assimp::Plugin
