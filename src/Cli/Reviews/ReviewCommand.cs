using System.CommandLine;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Cli;

internal sealed class ReviewCommand
{
    private const string Help = """
        Review a book: compare methods, apply judgement, discount and total. Needs no server.

        Examples:
          bondy review losses.xlsx --save-assumptions q4.json --output q4.html
          bondy review paid.csv reported.csv --assumptions q4.json -o q4.xlsx -o q4-answer.json
          bondy review next-quarter.xlsx --previous q4-answer.json
        """;

    private readonly Argument<string[]> _files = new("file")
    {
        Description = "CSV, Excel or Bermuda files, which make one book; - or none for standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _assumptions = FileFlag<string>(
        "--assumptions",
        "A JSON file of assumptions and judgements. A flag replaces its value for the book."
    );

    private readonly Option<string> _save = FileFlag<string>(
        "--save-assumptions",
        "Write the assumptions as resolved, seed included, so that --assumptions repeats the review."
    );

    private readonly Option<string[]> _outputs = FileFlag<string[]>(
        "--output",
        "A file to write: .json (the answer), .xlsx (the workbook) or .html (the report). May be repeated.",
        "-o"
    );

    private readonly Option<string> _previous = FileFlag<string>(
        "--previous",
        "The .json output of an earlier review, to roll forward. Its assumptions carry over."
    );

    private readonly Option<string[]> _previousData = FileFlag<string[]>(
        "--previous-data",
        "A file that the earlier review read. May be repeated. Default: the losses in its answer."
    );

    private readonly Command _command;
    private readonly Flags _flags;

    private ReviewCommand()
    {
        _command = new Command("review", Help) { _files, _assumptions, _save, _outputs, _previous, _previousData };
        _flags = new Flags(_command, typeof(Assumptions), typeof(ImportOptions));
        _command.SetAction(RunAsync);
    }

    public static Command Create() => new ReviewCommand()._command;

    private static Option<T> FileFlag<T>(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "file" };

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var files = Flags.Inputs(parsed.GetValue(_files));
        var assumed = parsed.GetValue(_assumptions);
        var previous = parsed.GetValue(_previous);
        var previousData = parsed.GetValue(_previousData) ?? [];
        if (previous is null && previousData.Length > 0)
        {
            throw new UsageException("--previous-data needs --previous.");
        }

        var output = new ReviewOutput(parsed.GetValue(_outputs) ?? [], parsed.GetValue(_save));
        output.Check([.. files, .. previousData, previous], assumed);

        var flat = _flags.Given(parsed);
        var limits = Settings.FromEnvironment().Limits;
        var input = new ReviewInput(limits, flat.Take<ImportOptions>());
        var assumptions = input.ReadAssumptions(assumed, flat.Take<Assumptions>());
        var import = input.ReadBook(files);
        var job = new ReviewJob(import.Triangle, assumptions)
        {
            Import = import,
            Previous = previous is null ? null : input.ReadPrevious(previous, previousData),
            Progress = new SegmentsDone(),
        };

        using var runner = new WorkRunner(limits);
        using var reviewer = new Reviewer(runner);
        var review = await reviewer.RunAsync(job, cancellation);
        await output.WriteAsync(review);
        if (parsed.GetValue(_flags.Json))
        {
            Terminal.Json(review);
        }
        else
        {
            ReviewPrinter.Print(review, output.Paths);
        }

        return review.Segments.Any(segment => segment.Error is not null) ? ExitCodes.Partial : ExitCodes.Done;
    }

    /// <summary>Lines on standard error, which suit a scheduled job's log as well as a terminal.</summary>
    private sealed class SegmentsDone : IProgress<ReviewProgress>
    {
        private readonly Lock _turn = new();
        private int _done;

        public void Report(ReviewProgress value)
        {
            if (value.Segments == 1)
            {
                return;
            }

            // Reports come from several threads, and may overtake each other.
            lock (_turn)
            {
                _done++;
                Terminal.Aside($"Segment {_done} of {value.Segments}: {value.Segment}");
            }
        }
    }
}
