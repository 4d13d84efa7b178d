using System.IO.Enumeration;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bondy.Tests.Promises;

/// <summary>
/// A project's code as the compiler sees it. An assembly would not do: its constants are inlined, and a public type's
/// namespace does not say which folder it is in.
/// </summary>
internal sealed class ProjectSource
{
    private const string ImplicitUsings =
        "System System.Collections.Generic System.IO System.Linq System.Threading System.Threading.Tasks";

    private readonly string _name;
    private readonly List<SyntaxTree> _files;
    private readonly CSharpCompilation _compilation;

    /// <param name="files">The text of each file, by its path in the project.</param>
    public ProjectSource(string name, IReadOnlyDictionary<string, string> files, params IEnumerable<string> usings)
    {
        _name = name;
        _files = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];
        var globals = ImplicitUsings.Split(' ').Concat(usings).Select(space => $"global using {space};");
        var references = (AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "")
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != name)
            .Select(path => MetadataReference.CreateFromFile(path));
        _compilation = CSharpCompilation.Create(
            name,
            [.. _files, CSharpSyntaxTree.ParseText(string.Concat(globals))],
            references
        );
    }

    public static ProjectSource Of(string project)
    {
        var root = Path.Combine(Files.Root, "src", project);
        var files = Directory
            .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(root, path)));
        var usings = XDocument
            .Load(Path.Combine(root, $"Bondy.{project}.csproj"))
            .Descendants("Using")
            .Attributes("Include");
        return new ProjectSource($"Bondy.{project}", files, usings.Select(include => include.Value));
    }

    /// <summary>Each use of a type or extension method that the table does not allow, as "file -> file".</summary>
    /// <param name="table">
    /// For a folder, the others that it may use, with spaces between. The first row that matches counts. A * matches
    /// any text, and .. is the folder above.
    /// </param>
    public List<string> ArrowsOutside(IReadOnlyList<(string Folder, string MayUse)> table)
    {
        var declared = _files.ToDictionary(file => file.FilePath, NamesDeclaredIn);
        return [.. _files.SelectMany(Forbidden).Order(StringComparer.Ordinal)];

        IEnumerable<string> Forbidden(SyntaxTree file)
        {
            var own = FolderOf(file.FilePath);
            var mayUse = table.FirstOrDefault(row => Matches(row.Folder, own)).MayUse ?? "";
            var allowed = mayUse.Replace("..", FolderOf(own), StringComparison.Ordinal).Split(' ').Append(own).ToList();
            var barred = declared
                .Keys.Where(path => !allowed.Exists(folder => Matches(folder, FolderOf(path))))
                .ToList();

            // Binding is slow, so it is kept for the names that could be at fault.
            var suspects = barred.SelectMany(path => declared[path]).ToHashSet();
            return FilesUsedBy(file, suspects).Intersect(barred).Select(used => $"{file.FilePath} -> {used}");
        }
    }

    /// <summary>The files in which an internal type's namespace is not its folder's.</summary>
    public List<string> MisplacedInternalTypes() =>
        [
            .. _files
                .Where(file =>
                    InternalTypes(file).Any(type => type.ContainingNamespace.ToString() != NamespaceOf(file))
                )
                .Select(file => file.FilePath),
        ];

    private static bool Matches(string pattern, string folder) =>
        pattern == folder || FileSystemName.MatchesSimpleExpression(pattern, folder, ignoreCase: false);

    private static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    private static List<string> NamesDeclaredIn(SyntaxTree file) =>
        [
            .. file.GetRoot()
                .DescendantNodes(node => node is not (BlockSyntax or ExpressionSyntax))
                .Select(NameDeclaredBy)
                .OfType<string>(),
        ];

    private static string? NameDeclaredBy(SyntaxNode node) =>
        node switch
        {
            BaseTypeDeclarationSyntax type => type.Identifier.Text,
            DelegateDeclarationSyntax type => type.Identifier.Text,
            MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method
                when first.Modifiers.Any(SyntaxKind.ThisKeyword) => method.Identifier.Text,
            _ => null,
        };

    private string NamespaceOf(SyntaxTree file) => $"{_name}.{FolderOf(file.FilePath).Replace('/', '.')}".TrimEnd('.');

    private IEnumerable<ISymbol> InternalTypes(SyntaxTree file)
    {
        var model = _compilation.GetSemanticModel(file);
        return file.GetRoot()
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .Where(node => node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax)
            .Select(node => model.GetDeclaredSymbol(node))
            .OfType<ISymbol>()
            .Where(type => type.DeclaredAccessibility != Accessibility.Public);
    }

    private IEnumerable<string> FilesUsedBy(SyntaxTree file, HashSet<string> names)
    {
        var model = _compilation.GetSemanticModel(file);
        return file.GetRoot()
            .DescendantNodes()
            .Where(node => node is SimpleNameSyntax name && names.Contains(name.Identifier.Text))
            .Select(node => model.GetSymbolInfo(node).Symbol)
            .Where(symbol => symbol is not INamespaceSymbol)
            .Select(symbol => symbol?.Locations.FirstOrDefault()?.SourceTree?.FilePath)
            .OfType<string>()
            .Distinct();
    }
}
