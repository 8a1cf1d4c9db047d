#include "AssetLib/GameCommon/Core/Messages.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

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

} // namespace Assimp::Game
