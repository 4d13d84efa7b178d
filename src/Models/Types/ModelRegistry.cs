using Bondy.Models.Types.DevelopmentModels.ChainLadder;
using Bondy.Models.Types.DevelopmentModels.Gmcl;
using Bondy.Models.Types.DevelopmentModels.ManualAta;
using Bondy.Models.Types.DevelopmentModels.MeyersCrc;
using Bondy.Models.Types.DevelopmentModels.TraditionalChainLadder;
using Bondy.Models.Types.ForecastModels.Ar1;
using Bondy.Models.Types.ForecastModels.Ssm;
using Bondy.Models.Types.ForecastModels.TraditionalGcc;
using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Models.Types.TailModels.PowerTransform;
using Bondy.Models.Types.TailModels.Sherman;

namespace Bondy.Models.Types;

/// <summary>The one place that names the model types. A new one is a folder and a line in <see cref="All"/>.</summary>
internal static class ModelRegistry
{
    public static ModelType Default { get; } = new GeneralizedBondyModel();

    /// <summary>The type to advise where a curve does not fit.</summary>
    public static ModelType FreeFactors { get; } = new ChainLadderModel();

    public static IReadOnlyList<ModelType> All { get; } =
    [
        Default,
        new ShermanModel(),
        FreeFactors,
        new TraditionalChainLadderModel(),
        new ManualAtaModel(),
        new MeyersCrcModel(),
        new PowerTransformModel(),
        new GmclModel(),
        new TraditionalGccModel(),
        new Ar1Model(),
        new SsmModel(),
    ];

    /// <summary>Each type's option record, with nothing set.</summary>
    public static IEnumerable<ModelOptions> Options => All.Select(type => type.Defaults);
}
