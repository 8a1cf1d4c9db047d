#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceEyes.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/Resample.h"
#include "AssetLib/Source/Import/DrawnImages.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace Assimp::Source {

namespace {

constexpr int kEyeSide = 512;

/// The start of what follows the bone in mstudioeyeball_t. All is in the bone's space.
struct EyeballShape {
    Game::Float3 centre;
    /// The tangent of the angle by which the eye looks aside, halved.
    float squint;
    float radius;
    Game::Float3 up, forward;
    Words<2> unused;
    /// One over the iris image's width on the model.
    float irisScale;
};

struct EyeCorner {
    /// In pixels of the drawn image.
    aiVector2D place;
    /// X and Y from the pupil, in widths of the iris image. Z is how far the corner lies before the eye's centre, in the same unit.
    aiVector3D projected;
};
using EyeTriangle = std::array<EyeCorner, 3>;

ai_real CrossOf(const aiVector2D &a, const aiVector2D &b) {
    return a.x * b.y - a.y * b.x;
}

aiVector2D Flat(const aiVector3D &v) {
    return { v.x, v.y };
}

/// Leaves out those with numbers that no eye has.
std::vector<EyeTriangle> ProjectEye(const EyeMesh &mesh) {
    EyeballShape shape{};
    static_assert(sizeof shape <= sizeof mesh.eyeball.rest);
    std::memcpy(&shape, mesh.eyeball.rest.data(), sizeof shape);
    const aiVector3D ahead = Game::UnitOr(Game::ToVector(shape.forward), {}), top = Game::ToVector(shape.up);
    const aiVector3D forward = Game::UnitOr(ahead + Game::UnitOr(ahead ^ top, {}) * ai_real(2 * shape.squint), {});
    const aiVector3D right = Game::UnitOr(forward ^ top, {}), up = right ^ forward;
    const Matrix3x4 &m = mesh.poseToBone;
    const aiMatrix4x4 toBone(m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[9], m[10], m[11], 0, 0, 0, 1);

    std::vector<EyeTriangle> triangles;
    const bool isSound = right != aiVector3D() && shape.irisScale != 0;
    for (size_t first = 0; isSound && first + 3 <= mesh.corners.size(); first += 3) {
        EyeTriangle triangle;
        size_t count = 0;
        for (; count < 3 && mesh.corners[first + count] < mesh.vertexCount; ++count) {
            const uint8_t *record = mesh.vertices.Vertex(mesh.corners[first + count]);
            const auto [u, v] = Game::Load<Game::Float2>(record + VertexField::kUv);
            const aiVector3D position = toBone * Game::ToVector(Game::Load<Game::Float3>(record + VertexField::kPosition));
            const aiVector3D ray = (position - Game::ToVector(shape.centre)) * ai_real(shape.irisScale);
            constexpr ai_real kFarthest = 1000;
            if (!(std::abs(u) + std::abs(v) + ray.Length() < kFarthest)) {
                break;
            }
            triangle[count] = { aiVector2D(u, v) * ai_real(kEyeSide), { -(ray * right), -(ray * up), ray * forward } };
        }
        if (count == 3) {
            triangles.push_back(triangle);
        }
    }
    return triangles;
}

/// For each pixel of the drawn image, the point of the eye that shows it. Of several, that is the foremost.
class EyeCanvas {
public:
    struct Point {
        aiVector3D projected;
        /// How many pixels it lies outside its triangle. A margin keeps the seams clean when the image is filtered.
        ai_real gap = kMargin;

        bool IsSet() const { return gap < kMargin; }
    };

    void Draw(const EyeTriangle &triangle, Game::Budget &budget, std::string_view file) {
        const auto &[a, b, c] = triangle;
        const ai_real area = CrossOf(b.place - a.place, c.place - a.place);
        const auto [left, right] = std::minmax({ a.place.x, b.place.x, c.place.x });
        const auto [top, bottom] = std::minmax({ a.place.y, b.place.y, c.place.y });
        if (std::abs(area) < ai_real(1e-3) || std::max(right - left, bottom - top) > 2 * kEyeSide) {
            return;
        }
        budget.Spend(file, static_cast<uint64_t>((right - left + 2 * kMargin) * (bottom - top + 2 * kMargin)), 1, "pixels of eyes");
        const aiVector3D heights(std::abs(area) / (c.place - b.place).Length(), std::abs(area) / (a.place - c.place).Length(),
                std::abs(area) / (b.place - a.place).Length());
        for (int y = Floor(top - kMargin), lastY = Floor(bottom + kMargin); y <= lastY; ++y) {
            for (int x = Floor(left - kMargin), lastX = Floor(right + kMargin); x <= lastX; ++x) {
                const aiVector2D middle(ai_real(x + 0.5), ai_real(y + 0.5));
                const ai_real ofA = CrossOf(b.place - middle, c.place - middle) / area;
                const ai_real ofB = CrossOf(c.place - middle, a.place - middle) / area, ofC = 1 - ofA - ofB;
                const ai_real gap = std::max({ ai_real(0), -ofA * heights.x, -ofB * heights.y, -ofC * heights.z });
                Point &point = mPoints[IndexOf(x, y)];
                if (gap <= point.gap) {
                    const aiVector3D projected = a.projected * ofA + b.projected * ofB + c.projected * ofC;
                    point = gap < point.gap || projected.z > point.projected.z ? Point{ projected, gap } : point;
                }
            }
        }
    }

    const std::vector<Point> &Points() const { return mPoints; }

    /// Whether most of what lies round the pupil has pixels of its own.
    bool Shows(const std::vector<EyeTriangle> &triangles) const {
        constexpr ai_real kNearPupil = 0.25, kSamePoint = ai_real(0.05), kMostHidden = 0.25;
        ai_real all = 0, hidden = 0;
        for (const auto &[a, b, c] : triangles) {
            const aiVector3D middle = (a.projected + b.projected + c.projected) / ai_real(3);
            if (middle.z > 0 && Flat(middle).Length() < kNearPupil) {
                const aiVector2D place = (a.place + b.place + c.place) / ai_real(3);
                const Point &shown = mPoints[IndexOf(Floor(place.x), Floor(place.y))];
                const ai_real area = std::abs(CrossOf(Flat(b.projected - a.projected), Flat(c.projected - a.projected)));
                all += area;
                hidden += shown.IsSet() && Flat(shown.projected - middle).Length() < kSamePoint ? 0 : area;
            }
        }
        return hidden <= all * kMostHidden;
    }

private:
    static constexpr ai_real kMargin = 4;

    static int Floor(ai_real value) { return static_cast<int>(std::floor(value)); }
    /// The image repeats.
    static size_t IndexOf(int x, int y) { return static_cast<size_t>(y) % kEyeSide * kEyeSide + static_cast<size_t>(x) % kEyeSide; }

    std::vector<Point> mPoints = std::vector<Point>(size_t(kEyeSide) * kEyeSide);
};

/// Bilinear, from 0 to 255, at a place that counts from the image's middle. Beyond its edge, the edge goes on.
std::array<ai_real, Game::kRgbaSize> SampleIris(const Game::Pixels &iris, const aiVector2D &place) {
    const auto pixelOf = [](ai_real share, uint32_t side) {
        return std::clamp((share + ai_real(0.5)) * ai_real(side) - ai_real(0.5), ai_real(0), ai_real(side - 1));
    };
    const ai_real x = pixelOf(place.x, iris.width), y = pixelOf(place.y, iris.height);
    const auto left = static_cast<size_t>(x), top = static_cast<size_t>(y);
    const size_t toRight = left + 1 < iris.width ? Game::kRgbaSize : 0, down = top + 1 < iris.height ? iris.width * Game::kRgbaSize : 0;
    const ai_real ofRight = x - ai_real(left), ofLower = y - ai_real(top);
    const uint8_t *byte = &iris.bytes[(top * iris.width + left) * Game::kRgbaSize];
    std::array<ai_real, Game::kRgbaSize> color{};
    for (ai_real &channel : color) {
        const ai_real upper = ai_real(byte[0]) * (1 - ofRight) + ai_real(byte[toRight]) * ofRight;
        const ai_real lower = ai_real(byte[down]) * (1 - ofRight) + ai_real(byte[down + toRight]) * ofRight;
        channel = upper * (1 - ofLower) + lower * ofLower;
        ++byte;
    }
    return color;
}

/// The image of EyeRefract holds the whole eye, and is twice as wide. A dilation above a half widens the pupil within the iris.
aiVector2D PlaceInRefractingEye(const aiVector2D &projected, ai_real dilation) {
    constexpr ai_real kIrisRadius = ai_real(0.2), kStrength = 2.5;
    const aiVector2D place = projected / ai_real(2);
    const ai_real toRim = std::min<ai_real>(place.Length() / kIrisRadius, 1);
    return place * (1 + (toRim - 1) * (dilation - ai_real(0.5)) * kStrength);
}

bool Refracts(const Vmt &vmt) {
    return Game::StartsWithIgnoreCase(vmt.shader, "eyerefract");
}

} // namespace

bool IsEyeVmt(const Vmt &vmt) {
    return (Refracts(vmt) || Game::StartsWithIgnoreCase(vmt.shader, "eyes")) && !vmt.Text("$iris").empty();
}

DrawnEye DrawEye(const EyeMesh &mesh, const Vmt &vmt, const Game::Pixels &iris, const Game::Pixels *white, Game::Budget &budget,
        std::string_view file) {
    budget.Spend(file, uint64_t(kEyeSide) * kEyeSide, sizeof(EyeCanvas::Point), "pixels of eyes");
    budget.Spend(file, mesh.corners.size(), sizeof(EyeCorner), "corners of eyes");
    const std::vector<EyeTriangle> triangles = ProjectEye(mesh);
    EyeCanvas canvas;
    for (const EyeTriangle &triangle : triangles) {
        canvas.Draw(triangle, budget, file);
    }
    const std::vector<EyeCanvas::Point> &points = canvas.Points();
    if (std::none_of(points.begin(), points.end(), [](const EyeCanvas::Point &point) { return point.IsSet(); })) {
        return {};
    }
    const bool refracts = Refracts(vmt);
    const ai_real dilation = std::clamp(vmt.Number("$dilation").value_or(0.5F), 0.F, 1.F);
    const Game::Pixels plainWhite{ Game::PixelFormat::RGBA8, 1, 1, Game::Bytes(Game::kRgbaSize, UINT8_MAX) };
    Game::Pixels image = Game::Resample(white != nullptr ? *white : plainWhite, kEyeSide, kEyeSide);
    uint8_t *pixel = image.bytes.data();
    for (const EyeCanvas::Point &point : points) {
        const aiVector2D place = point.IsSet() ? Flat(point.projected) : aiVector2D(1, 1);
        const auto color = SampleIris(iris, refracts ? PlaceInRefractingEye(place, dilation) : place);
        // To EyeRefract, the alpha is the grain of the highlight.
        const ai_real cover = refracts ? 1 : color[3] / UINT8_MAX;
        for (size_t channel = 0; channel < 3; ++channel) {
            pixel[channel] = Game::ToByte((color[channel] * cover + ai_real(pixel[channel]) * (1 - cover)) / UINT8_MAX);
        }
        pixel[3] = UINT8_MAX;
        pixel += Game::kRgbaSize;
    }
    Seal(image);
    return { std::move(image), canvas.Shows(triangles) };
}

} // namespace Assimp::Source

#endif
