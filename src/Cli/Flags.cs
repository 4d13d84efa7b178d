using System.CommandLine;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;

namespace Bondy.Cli;

/// <summary>Offers the API's options as flags, so that the two agree: line_of_business is --line-of-business.</summary>
internal sealed class Flags
{
    private const int ChunkBytes = 1 << 16;

    // These need a store, or are said another way here.
    private static readonly string[] LeftOut = ["triangle_name", "target_triangle", "format", "segments"];

    private readonly List<(string Name, Option Flag)> _flags = [];

    public Flags(Command command, params Type[] types)
    {
        command.Add(Json);
        foreach (
            var found in types.SelectMany(FlatOptions.Flatten).Where(found => !LeftOut.Contains(found.Option.Name))
        )
        {
            var flag = FlagFor(found);
            command.Add(flag);
            _flags.Add((found.Option.Name, flag));
        }
    }

    public Option<bool> Json { get; } = new("--json") { Description = "Print the results as JSON." };

    /// <summary>Reads a file, or standard input for a dash.</summary>
    public static byte[] Read(string path, Limits limits)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw new InputException("no_file", "There is no such file. Check its name.");
        }

        using var input = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        var bytes = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (input.Read(chunk) is > 0 and var count)
        {
            if (bytes.Length + count > limits.BodyBytes)
            {
                throw new InputException(
                    "too_large",
                    $"The file is over the limit of {limits.BodyBytes:N0} bytes. "
                        + "Split it, or raise Bondy__Limits__BodyBytes."
                );
            }

            bytes.Write(chunk, 0, count);
        }

        return bytes.ToArray();
    }

    /// <summary>The files named, or standard input when it is piped.</summary>
    public static string[] Inputs(string[]? files)
    {
        if (files is null or [] && !Console.IsInputRedirected)
        {
            throw new UsageException("Name a file, or pipe one in.");
        }

        if (files?.FirstOrDefault(file => file.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            throw new UsageException($"There is no option {InputException.Quote(unknown)}.");
        }

        return files is null or [] ? ["-"] : files;
    }

    public FlatOptions Given(ParseResult parsed) =>
        new(
            _flags.SelectMany(flag => Values(parsed, flag.Flag).Select(value => KeyValuePair.Create(flag.Name, value)))
        );

    private static IEnumerable<string> Values(ParseResult parsed, Option flag) =>
        parsed.GetResult(flag) is { Implicit: false } result
            ? result.Tokens.Select(token => token.Value).DefaultIfEmpty("true")
            : [];

    private static Option FlagFor(FlatOption found)
    {
        var (parents, option) = found;
        var type = Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;
        var name = "--" + option.Name.TrimEnd('_').Replace('_', '-');
        var description = (option.AttributeProvider as MemberInfo)
            ?.GetCustomAttribute<DescriptionAttribute>()
            ?.Description;
        Option flag =
            type == typeof(bool)
                ? new Option<bool>(name)
                : new Option<string[]>(name) { Arity = ArgumentArity.OneOrMore, HelpName = HelpName(type) };
        flag.Description = description;
        flag.Required = option.IsRequired;
        flag.Hidden = parents.Contains("autofit_override") || (FlatOptions.IsRecord(type) && description is null);
        return flag;
    }

    private static string HelpName(Type type) =>
        type.IsEnum
            ? string.Join('|', Enum.GetNames(type).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName))
            : "value";
}
