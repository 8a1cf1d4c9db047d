#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/PhyFile.h"

#include "AssetLib/Source/Format/SourceFamily.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace Assimp::Source {

namespace {

/// The layout of a solid. Each offset counts from the record that holds it.
namespace Ivp {
constexpr std::string_view kSolidMagic = "VPHY", kSurfaceMagic = "IVPS";
constexpr size_t kSolidHeaderSize = 28, kSurfaceSize = 48, kSizeAt = 28, kTreeAt = 32, kMagicAt = 44, kNodeSize = 28;
/// A ledge's header, a triangle and a point all have this size.
constexpr size_t kUnit = 16;
constexpr uint32_t kPointMask = 0xFFFF;
constexpr size_t kMostSolids = 256;
} // namespace Ivp

/// The point is in metres.
bool IsUsableIvpPoint(const Game::Float3 &point) {
    constexpr float kFarthest = 1e9F;
    return std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]) < kFarthest;
}

using PhyEdge = std::pair<uint32_t, uint32_t>;

/// The edge that starts at a corner.
PhyEdge EdgeAt(const std::vector<uint32_t> &indices, size_t corner) {
    return { indices[corner], indices[corner - corner % 3 + (corner + 1) % 3] };
}

std::map<PhyEdge, size_t> CornersByEdge(const std::vector<uint32_t> &indices) {
    std::map<PhyEdge, size_t> corners;
    for (size_t corner = 0; corner < indices.size(); ++corner) {
        corners.emplace(EdgeAt(indices, corner), corner);
    }
    return corners;
}

aiVector3D ReadIvpPoint(Game::ByteReader place) {
    const auto [x, y, z] = place.Read<Game::Float3>();
    if (!IsUsableIvpPoint({ x, y, z })) {
        place.Fail("a point of a solid is not made of finite numbers of a usable size");
    }
    return aiVector3D(x, z, -y) / ai_real(kFamily.metresPerUnit);
}

void ReadLedge(Game::ByteReader ledge, Game::Budget &budget, PhySolid &solid) {
    const auto start = static_cast<int64_t>(ledge.Position()), points = start + ledge.I32();
    solid.bone = std::max(ledge.I32(), 0) - 1;
    ledge.Skip(sizeof(uint32_t));
    const uint16_t count = ledge.U16();
    ledge.Skip(sizeof(uint16_t));
    const auto triangles = ledge.Array<std::array<uint32_t, 4>>(count, "triangles");
    if (count == 0) {
        ledge.Fail("a convex piece has no triangles");
    }
    // Many nodes can name one ledge, and each piece becomes a mesh.
    budget.Spend(ledge.FileName(), count + uint64_t(32), 128, "triangles of convex pieces");
    ConvexPiece &piece = solid.pieces.emplace_back();
    std::map<uint32_t, uint32_t> numbers;
    for (size_t corner = 0; corner < size_t(3) * count; ++corner) {
        const uint32_t point = triangles[corner / 3][1 + corner % 3] & Ivp::kPointMask;
        const auto [entry, isNew] = numbers.emplace(point, static_cast<uint32_t>(numbers.size()));
        if (isNew) {
            piece.points.push_back(ReadIvpPoint(ledge.At(points + static_cast<int64_t>(point * Ivp::kUnit), "point")));
        }
        piece.indices.push_back(entry->second);
    }
}

/// Only leaves hold pieces. The ledge of an inner node is the hull of those below it.
void ReadLeaves(const Game::ByteReader &surface, Game::Budget &budget, PhySolid &solid) {
    constexpr auto kStep = static_cast<int64_t>(Ivp::kNodeSize);
    int64_t earliest = Ivp::kSurfaceSize;
    for (std::vector<int64_t> waiting{ surface.At(Ivp::kTreeAt, "surface").I32() }; !waiting.empty();) {
        const int64_t node = waiting.back();
        waiting.pop_back();
        if (node < earliest) {
            surface.Fail("the nodes of a solid's tree are out of order");
        }
        earliest = node + kStep;
        const auto [right, ledge] = surface.At(node, "tree").Read<std::array<int32_t, 2>>();
        if (right != 0) {
            waiting.insert(waiting.end(), { node + right, node + kStep });
        } else {
            ReadLedge(surface.At(node + ledge, "convex piece"), budget, solid);
        }
    }
}

PhySolid ReadSolid(Game::ByteView bytes, std::string_view fileName, Game::Budget &budget) {
    PhySolid solid;
    solid.stored = bytes;
    Game::ByteReader header(bytes, fileName);
    // The oldest files have the surface alone.
    if (bytes.Has(Ivp::kSolidMagic)) {
        if (const uint16_t type = header.Read<std::array<uint16_t, 6>>()[3]; type != 0) {
            Game::Fail<UnsupportedFileError>(fileName, "a solid is of type ", type, ", and only type 0, convex pieces, is known");
        }
        solid.drag = header.Read<Game::Float3>();
        header.Skip(sizeof(int32_t));
    } else if (!bytes.Has(Ivp::kSurfaceMagic, Ivp::kMagicAt) && !bytes.Has({ "\0\0\0\0", 4 }, Ivp::kMagicAt)) {
        Game::Fail<UnsupportedFileError>(fileName, "a solid is of no known kind: it does not start with ", Ivp::kSolidMagic);
    }
    const Game::ByteReader surface(header.Take(header.Remaining()), fileName);
    solid.massCentre = ReadIvpPoint(surface);
    ReadLeaves(surface, budget, solid);
    return solid;
}

} // namespace

bool ConvexPiece::IsClosed() const {
    const std::map<PhyEdge, size_t> corners = CornersByEdge(indices);
    const auto hasReverse = [&](const auto &entry) {
        return entry.first.first != entry.first.second && corners.count({ entry.first.second, entry.first.first }) != 0;
    };
    return corners.size() == indices.size() && std::all_of(corners.begin(), corners.end(), hasReverse) &&
           indices.size() / 3 + 4 == 2 * points.size() && points.size() <= kMostPoints;
}

Extent PhySolid::Bounds() const {
    Extent extent;
    for (const ConvexPiece &piece : pieces) {
        extent.Add(piece.points.data(), piece.points.size());
    }
    return extent;
}

// Each triangle spans a tetrahedron of signed volume with one origin. Pieces that are all flat count by their corners instead.
MassSpread MeasureMass(const std::vector<ConvexPiece> &pieces) {
    using Exact = aiVector3t<double>;
    struct Moments {
        double weight = 0;
        Exact first, second;
    } ofVolume, ofCorners;
    const auto squared = [](const Exact &v) { return Exact(v.x * v.x, v.y * v.y, v.z * v.z); };
    const auto origin = static_cast<Exact>(pieces.front().points.front());
    for (const ConvexPiece &piece : pieces) {
        const auto corner = [&](size_t i) { return static_cast<Exact>(piece.points[piece.indices[i]]) - origin; };
        for (size_t i = 0; i < piece.indices.size(); i += 3) {
            const Exact a = corner(i), b = corner(i + 1), c = corner(i + 2), sum = a + b + c;
            const Exact squares = squared(a) + squared(b) + squared(c);
            const double volume = a * (b ^ c) / 6;
            ofVolume = { ofVolume.weight + volume, ofVolume.first + sum * (volume / 4),
                ofVolume.second + (squares + squared(sum)) * (volume / 20) };
            ofCorners = { ofCorners.weight + 3, ofCorners.first + sum, ofCorners.second + squares };
        }
    }
    const double size = std::sqrt(ofCorners.second.Length() / ofCorners.weight);
    const Moments &moments = ofVolume.weight > 1e-12 * size * size * size ? ofVolume : ofCorners;
    const Exact mean = moments.first / moments.weight;
    return { std::max(ofVolume.weight, 0.0), static_cast<aiVector3D>(origin + mean), moments.second / moments.weight - squared(mean) };
}

bool IsPhy(Game::ByteView start) {
    return start.size >= PhyFile::kHeaderSize && Game::Load<uint32_t>(start.data) == PhyFile::kHeaderSize;
}

PhyFile ReadPhy(const Game::ByteReader &file, Game::Budget &budget) {
    Game::ByteReader rest = file;
    const auto header = rest.Read<std::array<uint32_t, 4>>();
    const uint32_t count = header[PhyFile::kSolidCountAt / sizeof(uint32_t)];
    if (header[0] != PhyFile::kHeaderSize) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "this is no collision model of a known kind");
    }
    if (count == 0 || count > Ivp::kMostSolids) {
        file.Fail("a collision model has 1 to ", Ivp::kMostSolids, " solids, not ", count);
    }
    PhyFile phy;
    while (phy.solids.size() < count) {
        const uint32_t size = rest.U32();
        phy.solids.push_back(ReadSolid(rest.Take(size, 1, "bytes of a solid"), file.FileName(), budget));
    }
    phy.storedText = rest.FixedString(rest.Remaining());
    phy.text = ParsePhyText(phy.storedText, file.FileName());
    return phy;
}

#if !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

namespace {

aiVector3D ToIvp(const aiVector3D &point) {
    return Game::ToVector(Game::ToFloat3(aiVector3D(point.x, -point.z, point.y) * ai_real(kFamily.metresPerUnit)));
}

/// A length as so many 250ths of a radius, rounded up.
uint8_t InStepsOfRadius(ai_real length, ai_real radius) {
    constexpr ai_real kSteps = 250;
    return static_cast<uint8_t>((length < radius ? kSteps * length / radius : kSteps) + 1);
}

std::vector<aiVector3D> FaceNormalsOf(const ConvexPiece &piece) {
    std::vector<aiVector3D> normals;
    for (size_t i = 0; i < piece.indices.size(); i += 3) {
        const aiVector3D &a = piece.points[piece.indices[i]];
        normals.push_back(Game::UnitOr((piece.points[piece.indices[i + 1]] - a) ^ (piece.points[piece.indices[i + 2]] - a), {}));
    }
    return normals;
}

/// Writes the surface's header, the ledges with the hull last, the points, and the tree in preorder.
class SurfaceWriter {
public:
    SurfaceWriter(const PhySolid &solid, std::string_view path) :
            mSolid(solid), mPieces(solid.pieces), mHull(solid.hull) {
        std::for_each(mPieces.begin(), mPieces.end(), [&](ConvexPiece &piece) { TakePoints(piece); });
        TakePoints(mHull);
        if (!std::all_of(mPoints.begin(), mPoints.end(), IsUsableIvpPoint)) {
            Game::Fail(path, "the collision model reaches further than a million kilometres: check the scale");
        }
        if (mPoints.size() > Ivp::kPointMask) {
            Game::Fail(path, "a solid holds at most ", Ivp::kPointMask, " points, but the scene needs ", mPoints.size());
        }
    }

    Game::Bytes Write() {
        mOut.Zeros(Ivp::kSurfaceSize);
        std::vector<Leaf> leaves;
        for (const ConvexPiece &piece : mPieces) {
            leaves.push_back({ WriteLedge(piece, false), {} });
            leaves.back().box.Add(piece.points.data(), piece.points.size());
        }
        const size_t hull = mPieces.size() > 1 && !mHull.points.empty() ? WriteLedge(mHull, true) : 0;
        for (const size_t ledge : mLedges) {
            mOut.Patch(ledge, static_cast<int32_t>(mOut.Position() - ledge));
        }
        for (const Game::Float3 &point : mPoints) {
            mOut.Write(point);
            mOut.F32(0);
        }
        const size_t tree = mOut.Position();
        if (hull != 0) {
            mOut.Patch(hull + sizeof(int32_t), static_cast<int32_t>(tree - hull));
        }
        WriteNodes(leaves.begin(), leaves.end(), hull);
        FillHeader(tree);
        return mOut.Release();
    }

private:
    struct Leaf {
        size_t ledge;
        Extent box;
    };
    using Leaves = std::vector<Leaf>::iterator;

    void TakePoints(ConvexPiece &piece) {
        for (aiVector3D &point : piece.points) {
            point = ToIvp(point);
            if (mNumbers.emplace(Game::ToFloat3(point), static_cast<uint32_t>(mPoints.size())).second) {
                mPoints.push_back(Game::ToFloat3(point));
            }
        }
    }

    /// Triangles and edges that only the hull has are "virtual": nothing collides with them.
    size_t WriteLedge(const ConvexPiece &piece, bool isHull) {
        constexpr uint32_t kVirtual = 0x80000000, kHasChildren = 1, kIsCompact = 4, kDistanceMask = 0x7FFF;
        const size_t triangles = piece.indices.size() / 3;
        mLedges.push_back(mOut.Position());
        mOut.I32(0);
        mOut.I32(mSolid.bone + 1);
        mOut.U32((1 + triangles + piece.points.size()) << 8 | kIsCompact | (isHull ? kHasChildren : 0));
        mOut.U32(triangles);
        const std::vector<aiVector3D> normals = FaceNormalsOf(piece);
        const std::map<PhyEdge, size_t> corners = CornersByEdge(piece.indices);
        const auto numberAt = [&](size_t corner) { return mNumbers.at(Game::ToFloat3(piece.points[piece.indices[corner]])); };
        const auto wordOf = [](size_t corner) { return corner + corner / 3; };
        for (size_t t = 0; t < triangles; ++t) {
            std::array<uint32_t, 3> numbers{ numberAt(3 * t), numberAt(3 * t + 1), numberAt(3 * t + 2) }, sorted = numbers;
            std::sort(sorted.begin(), sorted.end());
            const auto isMoreOpposed = [&](const aiVector3D &a, const aiVector3D &b) { return a * normals[t] < b * normals[t]; };
            const auto pierce = static_cast<size_t>(std::min_element(normals.begin(), normals.end(), isMoreOpposed) - normals.begin());
            if (!isHull) {
                mRealTriangles.insert(sorted);
                mRealEdges.insert({ { numbers[0], numbers[1] }, { numbers[1], numbers[2] }, { numbers[2], numbers[0] } });
            }
            mOut.U32(t | pierce << 12 | (mRealTriangles.count(sorted) != 0 ? 0 : kVirtual));
            for (size_t side = 0; side < 3; ++side) {
                const auto [from, to] = EdgeAt(piece.indices, 3 * t + side);
                const PhyEdge shared{ numbers[side], numbers[(side + 1) % 3] };
                const size_t distance = (wordOf(corners.at({ to, from })) - wordOf(3 * t + side)) & kDistanceMask;
                mOut.U32(numbers[side] | distance << 16 | (mRealEdges.count(shared) != 0 ? 0 : kVirtual));
            }
        }
        return mLedges.back();
    }

    /// Halves the leaves along the longest side of their box.
    void WriteNodes(Leaves first, Leaves end, size_t hull) {
        Extent box;
        std::for_each(first, end, [&](const Leaf &leaf) {
            box.Add(leaf.box.least);
            box.Add(leaf.box.greatest);
        });
        const aiVector3D half = (box.greatest - box.least) / ai_real(2);
        const size_t node = mOut.Position(), ledge = end - first == 1 ? first->ledge : hull;
        mOut.I32(0);
        mOut.I32(ledge == 0 ? 0 : -static_cast<int64_t>(node - ledge));
        mOut.Write(Game::ToFloat3(box.least + half));
        const ai_real radius = half.Length();
        mOut.F32(radius);
        mOut.Write(Game::Byte4{ InStepsOfRadius(half.x, radius), InStepsOfRadius(half.y, radius), InStepsOfRadius(half.z, radius), 0 });
        if (end - first > 1) {
            const unsigned axis = half.x >= half.y && half.x >= half.z ? 0 : (half.y >= half.z ? 1 : 2);
            const auto middleOf = [&](const Leaf &leaf) { return leaf.box.least[axis] + leaf.box.greatest[axis]; };
            std::stable_sort(first, end, [&](const Leaf &a, const Leaf &b) { return middleOf(a) < middleOf(b); });
            const auto middle = first + (end - first) / 2;
            WriteNodes(first, middle, 0);
            mOut.Patch(node, static_cast<int32_t>(mOut.Position() - node));
            WriteNodes(middle, end, 0);
        }
    }

    void FillHeader(size_t tree) {
        const MassSpread spread = MeasureMass(mPieces);
        ai_real radius = 0, deviation = 0;
        for (const ConvexPiece &piece : mPieces) {
            const std::vector<aiVector3D> normals = FaceNormalsOf(piece);
            for (size_t corner = 0; corner < piece.indices.size(); ++corner) {
                const aiVector3D arm = piece.points[piece.indices[corner]] - spread.centroid;
                radius = std::max(radius, arm.Length());
                deviation = std::max(deviation, (arm ^ normals[corner / 3]).Length());
            }
        }
        // Not the textbook's sums, but what the game's compiler writes.
        const auto inertia = [](double a, double b) { return static_cast<float>(std::hypot(a, b)); };
        const aiVector3t<double> &s = spread.squares;
        const auto [x, y, z] = Game::ToFloat3(ToIvp(mSolid.massCentre));
        mOut.Patch(0, std::array{ x, y, z, inertia(s.y, s.z), inertia(s.x, s.z), inertia(s.x, s.y), static_cast<float>(radius) });
        mOut.Patch(Ivp::kSizeAt, static_cast<uint32_t>(mOut.Position() << 8 | InStepsOfRadius(deviation, radius)));
        mOut.Patch(Ivp::kTreeAt, static_cast<uint32_t>(tree));
        mOut.Patch(Ivp::kMagicAt, Game::Load<uint32_t>(Game::ByteView(Ivp::kSurfaceMagic).data));
    }

    const PhySolid &mSolid;
    /// In the file's axes and unit.
    std::vector<ConvexPiece> mPieces;
    ConvexPiece mHull;
    std::vector<Game::Float3> mPoints;
    std::map<Game::Float3, uint32_t> mNumbers;
    std::set<std::array<uint32_t, 3>> mRealTriangles;
    std::set<PhyEdge> mRealEdges;
    std::vector<size_t> mLedges;
    Game::ByteWriter mOut;
};

} // namespace

Game::Bytes WritePhy(const std::vector<PhySolid> &solids, std::string_view text, std::string_view path) {
    constexpr uint16_t kVersion = 0x100;
    constexpr size_t kLargestSurface = 0xFFFFFF;
    Game::ByteWriter out;
    out.Write(std::array<uint32_t, 4>{ PhyFile::kHeaderSize, 0, static_cast<uint32_t>(solids.size()), 0 });
    for (const PhySolid &solid : solids) {
        if (solid.stored.size != 0) {
            out.U32(solid.stored.size);
            out.Append(solid.stored);
            continue;
        }
        const Game::Bytes surface = SurfaceWriter(solid, path).Write();
        if (surface.size() > kLargestSurface) {
            Game::Fail(path, "a solid holds at most ", kLargestSurface, " bytes, but the scene needs ", surface.size());
        }
        out.U32(Ivp::kSolidHeaderSize + surface.size());
        out.Append(Ivp::kSolidMagic);
        out.Write(std::array<uint16_t, 2>{ kVersion, 0 });
        out.U32(surface.size());
        out.Write(solid.drag);
        out.I32(0);
        out.Append(surface);
    }
    out.FixedString(text, text.size() + 1);
    return out.Release();
}

#endif

} // namespace Assimp::Source

#endif
