namespace SimRecorder.Tables;

/// <summary>
/// What a table needs of its pages, with no package but those of the preamble. Each holds within a group.
/// </summary>
internal static class LatexPages
{
    /// <summary>Notes what the next row continues, for a page that may start with it.</summary>
    public const string KeysMark = @"\marks\SimRecorderKeys";

    /// <summary>Repeats the last such note below the header of each new page.</summary>
    public const string RepeatKeys = """
        \ifdefined\SimRecorderKeys\else\newmarks\SimRecorderKeys\fi
        \let\SimRecorderOutput\LT@output
        \def\LT@output{\SimRecorderOutput
          \setbox0\hbox{\botmarks\SimRecorderKeys}%
          \ifdim\wd0>0pt\vbox{\centering\strut\unhbox0\strut\par}\nobreak\fi}
        """;

    /// <summary>A table cannot break across the pages of two columns.</summary>
    public const string StartOneColumn =
        @"\def\SimRecorderEnd{}\if@twocolumn\onecolumn\def\SimRecorderEnd{\twocolumn\relax}\fi";

    public const string EndOneColumn = @"\SimRecorderEnd";

    /// <summary>A class without columns, such as beamer, may lack the float that spans them.</summary>
    public const string ProvideWideFloat =
        @"\ifcsname table*\endcsname\else\newenvironment{table*}[1][]{\begin{table}}{\end{table}}\fi";

    /// <summary>Turns the paper, and keeps its margins.</summary>
    public const string StartLandscape = $$"""
        \clearpage\begingroup
        \ifdefined\pdfpagewidth\pdfpagewidth\paperheight\pdfpageheight\paperwidth
        \else\ifdefined\pagewidth\pagewidth\paperheight\pageheight\paperwidth\fi\fi
        \advance\textwidth\dimexpr\paperheight-\paperwidth\relax
        \advance\textheight\dimexpr\paperwidth-\paperheight\relax
        \hsize\textwidth\linewidth\textwidth\columnwidth\textwidth
        {{TakeHeight}}
        """;

    public const string EndLandscape = $@"\clearpage\endgroup{TakeHeight}";

    private const string TakeHeight = @"\global\vsize\textheight\global\@colht\textheight\global\@colroom\textheight";
}
