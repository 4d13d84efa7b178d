using System.Text;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports.Workbooks;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Views;

namespace Bondy.Cli;

/// <summary>The files that a review writes.</summary>
internal sealed class ReviewOutput(string[] answers, string? assumptions)
{
    public IReadOnlyList<string> Paths { get; } = assumptions is null ? answers : [.. answers, assumptions];

    /// <summary>Before any fitting. Only the assumptions may be saved over the file that they came from.</summary>
    public void Check(string?[] inputs, string? assumed)
    {
        if (answers.Any(path => Extension(path) is not (".json" or ".xlsx" or ".html")))
        {
            throw new UsageException("--output must end in .json, .xlsx or .html.");
        }

        if (assumptions is not null && Extension(assumptions) != ".json")
        {
            throw new UsageException("--save-assumptions must end in .json.");
        }

        foreach (var path in Paths)
        {
            var name = InputException.Quote(path);
            if (Paths.Count(other => OutputFile.IsSame(path, other)) > 1)
            {
                throw new UsageException($"{name} would be written twice. Give each output its own file.");
            }

            if (
                inputs.Any(input => OutputFile.IsSame(path, input))
                || (path != assumptions && OutputFile.IsSame(path, assumed))
            )
            {
                throw new UsageException($"Writing {name} would overwrite an input. Name another file.");
            }

            OutputFile.RequireFolder(path);
        }
    }

    /// <summary>All are made before any is written, so that a refusal leaves no mixture of old and new files.</summary>
    public async Task WriteAsync(Review review)
    {
        var contents = new List<byte[]>();
        foreach (var path in Paths)
        {
            contents.Add(await ContentAsync(path, review));
        }

        foreach (var (path, content) in Paths.Zip(contents))
        {
            // In place, which follows links and keeps the permissions.
            await File.WriteAllBytesAsync(path, content);
        }
    }

    private static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static byte[] Workbook(Review review)
    {
        using var stream = new MemoryStream();
        ReviewWorkbook.Write(stream, review);
        return stream.ToArray();
    }

    private async Task<byte[]> ContentAsync(string path, Review review) =>
        Extension(path) switch
        {
            ".xlsx" => Workbook(review),
            ".html" => Encoding.UTF8.GetBytes(await ReviewReport.HtmlAsync(review)),
            _ when path == assumptions => Encoding.UTF8.GetBytes(AssumptionsFile.Write(review.Assumptions)),
            _ => Encoding.UTF8.GetBytes(Json.Write(review) + "\n"),
        };
}
