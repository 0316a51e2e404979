namespace SimRecorder;

/// <summary>Everything a builder has been told, besides the parameters.</summary>
internal sealed record ExperimentSettings
{
    public int Replicates { get; init; } = 1;

    public Seeding Seeding { get; init; } = Seeding.Usual;

    public string? Version { get; init; }

    /// <summary>The full paths of the files and folders that the model reads.</summary>
    public string[] Inputs { get; init; } = [];

    /// <summary>Whether the runs are done one by one on the caller's thread, where a debugger is.</summary>
    public bool IsOnCallingThread { get; init; }

    /// <summary>Null for one run per core.</summary>
    public int? Parallelism { get; init; }

    /// <summary>Null for all the runs.</summary>
    public Share? Share { get; init; }

    /// <summary>How long a finished run may wait for its pack. Null for a file per run.</summary>
    public TimeSpan? PackWait { get; init; }

    /// <summary>Null for the console.</summary>
    public TextWriter? Progress { get; init; }
}
