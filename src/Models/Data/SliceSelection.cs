using static Bondy.Triangles.InputException;

namespace Bondy.Models.Data;

internal static class SliceSelection
{
    private const int MostListed = 10;

    /// <summary>The positions of the slices whose metadata has every wanted value, in any letter case.</summary>
    public static IReadOnlyList<int> Matching(Triangle triangle, IReadOnlyDictionary<string, string>? wanted) =>
        [
            .. Enumerable
                .Range(0, triangle.Slices.Count)
                .Where(index =>
                    wanted is null || wanted.All(key => Has(triangle.Slices[index].Metadata, key.Key, key.Value))
                ),
        ];

    public static IReadOnlyList<int> Require(Triangle triangle, IReadOnlyDictionary<string, string>? wanted)
    {
        var found = Matching(triangle, wanted);
        if (found.Count == 0 && wanted is not null)
        {
            var asked = string.Join(", ", wanted.Select(key => $"{key.Key}={key.Value}"));
            var choices = triangle.Slices.Take(MostListed).Select(slice => Quote(slice.Metadata.ToString()));
            var ending = triangle.Slices.Count > MostListed ? ", …" : ".";
            throw Option(
                "slice",
                $"{Quote(asked)} matches no slice. Choose from: {string.Join(", ", choices)}{ending}"
            );
        }

        return found;
    }

    private static bool Has(Metadata metadata, string name, string value) =>
        metadata.Keys().Any(stated => Same(stated.Name, name) && Same(stated.Value.ToString(), value));

    private static bool Same(string left, string right) =>
        string.Equals(left, right, StringComparison.OrdinalIgnoreCase);
}
