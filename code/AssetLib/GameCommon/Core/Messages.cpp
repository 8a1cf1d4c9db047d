#include "AssetLib/GameCommon/Core/Messages.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/DefaultLogger.hpp>

#include <algorithm>
#include <locale>
#include <sstream>

namespace Assimp::Game {

namespace {

std::string Printable(std::string text) {
    std::string message = WithoutControls(std::move(text));
    // Assimp's logger discards a message of more than 1024 bytes. The cause stands at the end.
    constexpr size_t kKept = 480;
    if (message.size() > 2 * kKept) {
        const size_t tail = CutUtf8(message, message.size() - kKept).size();
        return Concat(CutUtf8(message, kKept), "...", message.substr(tail));
    }
    return message;
}

uint64_t Allowed(const Limit &limit, double scale) {
    constexpr double kLargestScale = 1e6;
    return static_cast<uint64_t>(static_cast<double>(limit.amount) * (scale > 0 ? std::min(scale, kLargestScale) : 1));
}

constexpr const char *kRemedy = "; the property " AI_CONFIG_GAME_LIMIT_SCALE " raises it";

} // namespace

void MessagePart::AppendTo(std::string &message) const {
    switch (mKind) {
    case Kind::Text: message += mText; break;
    case Kind::Signed: message += std::to_string(static_cast<int64_t>(mInteger)); break;
    case Kind::Unsigned: message += std::to_string(mInteger); break;
    case Kind::Real: {
        std::ostringstream stream;
        stream.imbue(std::locale::classic());
        stream << mReal;
        message += stream.str();
    }
    }
}

std::string ConcatParts(MessageParts parts) {
    std::string text;
    for (const MessagePart &part : parts) {
        part.AppendTo(text);
    }
    return text;
}

void FailWithParts(std::string_view file, MessageParts parts) {
    throw DeadlyImportError(Printable(Concat(file, ": ", ConcatParts(parts))));
}

void WarnWithParts(MessageParts parts) {
    if (!DefaultLogger::isNullLogger()) {
        ASSIMP_LOG_WARN(Concat(kWarningTag, Printable(ConcatParts(parts))).c_str());
    }
}

void Budget::Check(std::string_view file, uint64_t count, const Limit &limit) const {
    if (count > Allowed(limit, mScale)) {
        Fail(file, count, " ", limit.unit, " are past the limit of ", Allowed(limit, mScale), kRemedy);
    }
}

void Budget::Spend(std::string_view file, uint64_t count, uint64_t itemSize, const char *what) {
    const double total = mSpent + static_cast<double>(count) * static_cast<double>(itemSize) / (1 << 20);
    const uint64_t allowed = Allowed(Limits::kMemory, mScale);
    if (total > static_cast<double>(allowed)) {
        Fail(file, count, " more ", what, " would pass the limit of ", allowed, " ", Limits::kMemory.unit, kRemedy);
    }
    mSpent = total;
}

} // namespace Assimp::Game
