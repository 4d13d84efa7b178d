using System.Text;
using Bondy.Api;
using Bondy.Reserving.Options;

namespace Bondy.Tests.Importing;

internal static class Read
{
    /// <param name="text">With ¶ for line ends.</param>
    public static Import Text(string text, string options = "") =>
        Bytes(Encoding.UTF8.GetBytes(text.Replace('¶', '\n')), options);

    public static Import Bytes(byte[] bytes, string options = "") =>
        TriangleFile.Read(
            bytes,
            new FlatOptions(
                QueryOptions.Pairs(Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(options))
            ).TakeLast<ImportOptions>()
        );

    public static Import File(string path, string options = "") => Bytes(System.IO.File.ReadAllBytes(path), options);

    /// <summary>Each cell as origin@date=values.</summary>
    public static string Brief(this Triangle triangle) =>
        string.Join(
            ' ',
            triangle.Cells.Select(cell =>
                $"{cell.Period}@{cell.EvaluationDate.Iso()}="
                + string.Join('/', cell.Values.Select(field => field.Value))
            )
        );

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
