#include "AssetLib/GameCommon/Messages.h"

#include "AssetLib/GameCommon/Text.h"

#include <assimp/DefaultLogger.hpp>

#include <algorithm>
#include <locale>
#include <sstream>

namespace Assimp::Game {

namespace {

// Names come from the file, and must not reach a terminal as control codes.
std::string Printable(std::string message) {
    const auto isControl = [](unsigned char c) { return c < 0x20 || c == 0x7F; };
    std::replace_if(message.begin(), message.end(), isControl, '?');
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

std::string Hex(uint64_t value, unsigned digits) {
    std::string text(digits, '0');
    for (auto digit = text.rbegin(); digit != text.rend(); ++digit, value >>= 4) {
        *digit = "0123456789ABCDEF"[value & 15];
    }
    return text;
}

} // namespace Assimp::Game
