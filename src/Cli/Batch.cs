using Bondy.Reserving.Compute;
using Bondy.Reserving.Squares;

namespace Bondy.Cli;

/// <summary>One triangle of a run, and then what became of it.</summary>
internal sealed record Outcome(string File, string Label, Import? Import, Triangle? Triangle)
{
    /// <summary>The parts of its file, when they are squared apart.</summary>
    public IReadOnlyList<BookPart> Book { get; init; } = [];

    /// <summary>Which of them it is.</summary>
    public BookPart? Part { get; init; }

    public Square? Square { get; init; }

    public Exception? Fault { get; init; }
}

/// <summary>Squares many triangles in parallel. A bad one is recorded, and the rest go on.</summary>
internal sealed class Batch(Limits limits, SquareRequest request)
{
    public List<Outcome> Read(string[] files, ImportOptions options) =>
        [.. files.Distinct().SelectMany(file => Read(file, options, isOneOfSeveral: files.Length > 1))];

    public async Task<List<Outcome>> RunAsync(List<Outcome> jobs, IProgress<double>? progress)
    {
        using var runner = new WorkRunner(limits);
        var squarer = new Squarer(runner);
        var outcomes = new Outcome[jobs.Count];
        var done = 0;
        var held = 0L;
        await Parallel.ForAsync(0, jobs.Count, async (i, cancellation) =>
        {
            outcomes[i] = await RunAsync(squarer, jobs[i], isOneOfSeveral: jobs.Count > 1, cancellation);
            var size = outcomes[i].Square is { } kept ? TriangleSize.Of(kept.Prediction.Future) : 0;
            if (Interlocked.Add(ref held, size) > limits.Draws)
            {
                throw new InputException(
                    "too_large",
                    $"Together the triangles' draws are over the limit of {limits.Draws:N0} numbers. "
                        + "Add --cell-values mean, or lower --samples-per-chain."
                );
            }

            progress?.Report((double)Interlocked.Increment(ref done) / jobs.Count);
        });
        return [.. outcomes];
    }

    /// <summary>All the origins as one, which is enough to total a file's slices.</summary>
    private static ReserveDraws TotalOnly(ReserveDraws reserves)
    {
        var origins = reserves.Origins.Where(origin => origin.Projected.Length > 0).ToList();
        if (origins.Count == 0)
        {
            return reserves;
        }

        var unexpired = origins.Select(origin => origin.Unexpired).Where(draws => draws.Length > 0).ToList();
        var total = origins[^1] with
        {
            Latest = origins.Sum(origin => origin.Latest),
            Projected = reserves.Total(origins.Select(origin => origin.Projected)),
            Ultimate = reserves.Total(origins.Select(origin => origin.Ultimate)),
            Unexpired = unexpired.Count > 0 ? reserves.Total(unexpired) : [],
            EarnedPremium = null,
            Paid = null,
            Reported = null,
        };
        return reserves with { Origins = [total], Payments = [] };
    }

    private List<Outcome> Read(string file, ImportOptions options, bool isOneOfSeveral)
    {
        var name = file == "-" ? "standard input" : file;
        try
        {
            var import = TriangleFile.Read(Flags.Read(file, limits), options, limits.ForImport());
            var parts = Book.Split(import.Triangle, request);
            if (parts.Count == 1)
            {
                return [new Outcome(file, name, import, import.Triangle)];
            }

            var prefix = isOneOfSeveral ? $"{name} " : "";
            return
            [
                .. parts.Select(part => new Outcome(file, prefix + part.Label, import, part.Triangle)
                {
                    Book = parts,
                    Part = part,
                }),
            ];
        }
        catch (Exception fault) when (Terminal.IsUsers(fault))
        {
            return [new Outcome(file, name, null, null) { Fault = fault }];
        }
    }

    private async Task<Outcome> RunAsync(
        Squarer squarer,
        Outcome job,
        bool isOneOfSeveral,
        CancellationToken cancellation
    )
    {
        if (job.Triangle is null)
        {
            return job;
        }

        try
        {
            var own = job.Part is { } part ? Book.RequestFor(part, job.Book, request) : request;
            var square = await squarer.RunAsync(job.Triangle, null, own, cancellation);
            square = Currencies.NoteBook(square, job.Book) with { Import = job.Import };
            return job with { Square = isOneOfSeveral ? Slimmed(square) : square };
        }
        catch (Exception fault) when (Terminal.IsUsers(fault))
        {
            return job with { Fault = fault };
        }
    }

    /// <summary>A book's summaries fit in memory; its reserves' draws may not. Totals by currency need them.</summary>
    private Square Slimmed(Square square) =>
        request.CellValues == CellValues.Draws || Currencies.AreMixed(square)
            ? square
            : square with
            {
                Model = null,
                Prediction = square.Prediction with { Reserves = TotalOnly(square.Prediction.Reserves) },
            };
}
