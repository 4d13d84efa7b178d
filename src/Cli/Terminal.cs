using System.Text;
using System.Text.RegularExpressions;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Reports;
using Spectre.Console;
using Table = Bondy.Spreadsheets.Table;

namespace Bondy.Cli;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int Usage = 2;
    public const int Partial = 3;
}

internal sealed class UsageException(string message) : Exception(message);

/// <summary>
/// What the command prints. Users' text loses its control characters, so that it cannot drive the terminal.
/// </summary>
internal static partial class Terminal
{
    private static readonly bool Styled =
        !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("NO_COLOR") is null or "";

    /// <summary>Whether the fault is the user's to fix, rather than a bug.</summary>
    public static bool IsUsers(Exception fault) =>
        fault is InputException or RefusalException or SetupException or IOException or UnauthorizedAccessException;

    public static void Line(string text = "") => Console.WriteLine(Plain(text));

    public static void Line(string label, string text)
    {
        Write($"{label}: ", "bold");
        Line(text);
    }

    /// <summary>For a person, when the output may be going to a program.</summary>
    public static void Aside(string text) => Console.Error.WriteLine(Plain(text));

    public static void Error(string text) => Aside($"error: {text}");

    public static void Notices(IEnumerable<Notice> notices)
    {
        foreach (var notice in notices)
        {
            Write("Notice: ", "yellow");
            Line(Text(notice));
        }
    }

    public static void Warning(Notice notice)
    {
        Write("Warning: ", "bold red");
        Line(Text(notice));
    }

    /// <summary>Columns are padded by hand: a table that is fitted to the window would wrap its numbers.</summary>
    public static void Table(Table table)
    {
        var decimals = table.MoneyDecimals();
        var rows = table
            .Rows.Prepend(table.Headings)
            .Select(row => row.Select(cell => Plain(Wording.Number(cell, decimals))).ToList())
            .ToList();
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        Line();
        foreach (var (index, row) in rows.Index())
        {
            var line = string.Join(
                    "  ",
                    row.Select((text, column) => column == 0 ? text.PadRight(widths[0]) : text.PadLeft(widths[column]))
                )
                .TrimEnd();
            Write(
                line + Environment.NewLine,
                index == 0 || (table.EndsWithTotal && index == rows.Count - 1) ? "bold" : null
            );
        }

        Line();
    }

    public static void Json<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(Encoding.UTF8.GetBytes(Reserving.Options.Json.Write(value) + "\n"));
    }

    /// <summary>Shows a bar on standard error, when that is a terminal.</summary>
    public static Task<T> WithProgressAsync<T>(string what, bool worthwhile, Func<IProgress<double>?, Task<T>> work) =>
        !worthwhile || Console.IsErrorRedirected ? work(null) : BarAsync(what, work);

    private static Task<T> BarAsync<T>(string what, Func<IProgress<double>?, Task<T>> work) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .StartAsync(bar => work(bar.AddTask(what, maxValue: 1)));

    private static void Write(string text, string? style)
    {
        if (Styled && style is not null)
        {
            WriteStyled(text, style);
        }
        else
        {
            Console.Write(text);
        }
    }

    private static void WriteStyled(string text, string style)
    {
        AnsiConsole.Profile.Width = 10_000;
        AnsiConsole.Write(new Text(text, Style.Parse(style)));
    }

    private static string Text(Notice notice) =>
        notice.Message + (notice.Cells.Count > 0 ? $" (cells: {notice.Cells.Count:N0})" : "");

    private static string Plain(string text) => Control().Replace(text, " ");

    [GeneratedRegex(@"\p{Cc}")]
    private static partial Regex Control();
}
