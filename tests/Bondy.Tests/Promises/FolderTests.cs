namespace Bondy.Tests.Promises;

public sealed class FolderTests
{
    private const string Ground = "Data Numerics Options Priors Classical/Formulas";
    private const string Machinery = $"{Ground} Summaries Fitting Predicting Classical";
    private const string ReviewData = "Reviews/Contracts Reviews/Data";
    private const string ReviewFactors = $"{ReviewData} Reviews/Fits Reviews/Factors";
    private const string Answers = $"{ReviewData} Reviews/Methods Reviews/Judgements";
    private const string BondyType = "Types/TailModels/GeneralizedBondy";

    /// <summary>From the bottom up. The folder Types holds only the registry, the one way to the model types.</summary>
    private static readonly (string Folder, string MayUse)[] ModelsTable =
    [
        ("Data", ""),
        ("Numerics", ""),
        ("Options", "Data Numerics Types"),
        ("Priors", "Data Options"),
        ("Classical/Formulas", "Data"),
        ("Changes", "Data Options"),
        ("Summaries", "Data Numerics"),
        // These two need each other: the public FittedModel.PlanPrediction returns a plan that reads the fit.
        ("Fitting", $"{Ground} Predicting Types"),
        ("Predicting", $"{Ground} Summaries Fitting"),
        ("Classical*", Machinery),
        ("Validation", Machinery),
        ($"{BondyType}/TwoSpeed", $"{Machinery} Types/TailModels"),
        ($"{BondyType}/Together", $"{Machinery} {BondyType}/TwoSpeed"),
        (BondyType, $"{Machinery} Changes .. {BondyType}/*"),
        // A type may use what its class of models shares, and no other type.
        ("Types/*/*", $"{Machinery} .."),
        ("Types/*", Machinery),
        ("Types", "Options Fitting Types/*"),
    ];

    private static readonly (string Folder, string MayUse)[] ReservingTable =
    [
        ("Faults", ""),
        ("Options", ""),
        ("Importing", ""),
        ("Worksheets", ""),
        ("Compute", "Faults"),
        ("Squares", "Compute Options"),
        ("Industry", "Compute Options Squares"),
        ("Reviews/Contracts", "Options"),
        ("Reviews/Data", "Reviews/Contracts"),
        ("Reviews/Risk", ReviewData),
        ("Reviews/Fits", $"{ReviewData} Compute Options Reviews/Risk"),
        ("Reviews/Factors", $"{ReviewData} Reviews/Fits"),
        ("Reviews/Checks", ReviewFactors),
        ("Reviews/Methods", $"{ReviewFactors} Worksheets"),
        ("Reviews/Judgements", $"{ReviewData} Options Reviews/Methods"),
        ("Reviews/Selecting", $"{ReviewFactors} Reviews/Risk Reviews/Checks Reviews/Methods Reviews/Judgements"),
        ("Reviews/RollingForward", $"{ReviewFactors} Reviews/Methods Reviews/Judgements Reviews/Selecting"),
        ("Reviews", "Compute Options Reviews/*"),
        // The reports word an answer, and work nothing out.
        ("Reports", $"{Answers} Squares"),
        ("Reports/Tables", $"{Answers} Reports"),
        ("Reports/Workbooks", $"{Answers} Reports Reports/Tables Worksheets"),
    ];

    [Fact]
    public void A_folder_of_the_reserving_library_uses_only_those_below_it() =>
        AssertNone(ProjectSource.Of("Reserving").ArrowsOutside(ReservingTable));

    [Fact]
    public void A_folder_of_the_models_uses_only_those_below_it() =>
        AssertNone(ProjectSource.Of("Models").ArrowsOutside(ModelsTable));

    [Theory]
    [InlineData("Models")]
    [InlineData("Reserving")]
    public void An_internal_type_has_its_folders_namespace(string project) =>
        AssertNone(ProjectSource.Of(project).MisplacedInternalTypes());

    [Fact]
    public void Constants_public_types_and_stray_namespaces_are_seen()
    {
        var files = new Dictionary<string, string>
        {
            ["Low/A.cs"] = "namespace Toy.Low; class A { int X => B.Limit; C? Y; }",
            ["High/B.cs"] = "namespace Toy; class B { public const int Limit = 1; Low.A? Z; }",
            ["High/C.cs"] = "namespace Toy; public class C;",
        };
        var source = new ProjectSource("Toy", files);

        Assert.Equal(["Low/A.cs -> High/B.cs", "Low/A.cs -> High/C.cs"], source.ArrowsOutside([("High", "Low")]));
        Assert.Equal(["High/B.cs"], source.MisplacedInternalTypes());
    }

    // Assert.Empty would cut the paths short.
    private static void AssertNone(List<string> faults) => Assert.True(faults.Count == 0, string.Join('\n', faults));
}
