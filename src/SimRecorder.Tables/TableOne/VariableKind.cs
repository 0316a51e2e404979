namespace SimRecorder.Tables;

/// <summary>How Table 1 treats a variable.</summary>
public enum VariableKind
{
    /// <summary>Numbers, described by mean and median and compared by <see cref="HypothesisTests.Welch"/>.</summary>
    Normal,

    /// <summary>Numbers, described by their quartiles and compared by <see cref="HypothesisTests.RankSum"/>.</summary>
    NonNormal,

    /// <summary>Levels, which are counted and compared by <see cref="HypothesisTests.FisherOrChiSquare"/>.</summary>
    Categorical,

    /// <summary>
    /// Numbers, described by their median and range and compared by <see cref="HypothesisTests.RankSum"/>.
    /// </summary>
    MinMax,
}
