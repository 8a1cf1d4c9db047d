/** @file Errors and warnings, each of which names its file. */
#pragma once

#include <assimp/Exceptional.h>
#include <assimp/types.h>

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace Assimp::Game {

/// Starts every warning, so that a log stream can tell ours from the rest.
constexpr std::string_view kWarningTag = "GameFormats: ";

/// A text or a number in a message. It is formatted only when the message is made.
class MessagePart {
public:
    MessagePart(std::string_view text) :
            mText(text) {}
    MessagePart(const std::string &text) :
            mText(text) {}
    MessagePart(const char *text) :
            mText(text) {}
    MessagePart(const aiString &text) :
            mText(text.data, text.length) {}

    template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
    MessagePart(Number number) {
        if constexpr (std::is_floating_point_v<Number>) {
            mKind = Kind::Real;
            mReal = number;
        } else {
            mKind = std::is_signed_v<Number> ? Kind::Signed : Kind::Unsigned;
            mInteger = static_cast<uint64_t>(number);
        }
    }

    void AppendTo(std::string &message) const;

private:
    enum class Kind {
        Text,
        Signed,
        Unsigned,
        Real
    };
    Kind mKind = Kind::Text;
    std::string_view mText;
    uint64_t mInteger = 0;
    double mReal = 0;
};

using MessageParts = std::initializer_list<MessagePart>;

std::string ConcatParts(MessageParts parts);
[[noreturn]] void FailWithParts(std::string_view file, MessageParts parts);
void WarnWithParts(MessageParts parts);

/// Joins texts and numbers, whatever the locale.
template <class... Parts>
std::string Concat(const Parts &...parts) {
    return ConcatParts({ MessagePart(parts)... });
}

/// Throws DeadlyImportError "file: cause". RunExport turns it into a DeadlyExportError.
template <class... Parts>
[[noreturn]] void Fail(std::string_view file, const Parts &...cause) {
    FailWithParts(file, { MessagePart(cause)... });
}

/// Logs "file: cause".
template <class... Parts>
void Warn(std::string_view file, const Parts &...cause) {
    WarnWithParts({ file, ": ", MessagePart(cause)... });
}

/// Runs work that the model can do without. Its error becomes the warning "file: cause; consequence".
template <class Work>
bool TryOrWarn(std::string_view consequence, Work &&work) {
    try {
        work();
        return true;
    } catch (const DeadlyImportError &error) {
        WarnWithParts({ error.what(), "; ", consequence });
        return false;
    }
}

} // namespace Assimp::Game
