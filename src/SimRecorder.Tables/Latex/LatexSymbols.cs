using System.Text;
using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>What to write for a character beyond ASCII, with no package but those of the preamble.</summary>
internal static class LatexSymbols
{
    public const string Command = @"\SimRecorderChar";

    /// <summary>
    /// Prints a character if the document can: by its font, by its input encoding, or by a package for CJK. Otherwise
    /// it prints the code point.
    /// </summary>
    public const string Definition = $$"""
        \def{{Command}}#1#2{\ifnum0%
          \ifdefined\CJKfamily1\fi
          \ifdefined\Umathchar\iffontchar\font"#2 1\fi\else\ifcsname u8:\detokenize{#1}\endcsname1\fi\fi
          >0 #1\else\hskip0pt plus.5em\relax\textbf{[U+#2]}\fi}
        """;

    // Each entry is a character, and then what to write for it in mathematics.
    private const string MathEntries =
        @"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi "
        + @"οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega "
        + @"ϵ\epsilon ϑ\vartheta ϕ\phi ϖ\varpi ϱ\varrho "
        + @"Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega "
        + @"≤\leq ≥\geq ⩽\leq ⩾\geq ≦\leq ≧\geq ≠\neq ≈\approx ≃\simeq ≅\cong ≡\equiv ∼\sim ≪\ll ≫\gg ≐\doteq "
        + @"≮\not< ≯\not> ≰\not\leq ≱\not\geq ≢\not\equiv ≔:= ≺\prec ≻\succ ⪯\preceq ⪰\succeq ∝\propto "
        + @"−- ∓\mp ∗\ast ∘\circ ∙\bullet ⋅\cdot ⋆\star ⋄\diamond ∕/ ∖\setminus ∣\mid ∥\parallel ⊥\perp ⊤\top "
        + @"⊕\oplus ⊖\ominus ⊗\otimes ⊙\odot ∞\infty √\surd ∑\sum ∏\prod ∫\int ∮\oint ∂\partial ∇\nabla ∆\Delta "
        + @"∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∪\cup ∩\cap ∅\emptyset ∧\wedge ∨\vee "
        + @"∀\forall ∃\exists ⊢\vdash ⊨\models ∠\angle ℓ\ell ℏ\hbar ℜ\Re ℑ\Im ℵ\aleph "
        + @"′^\prime ″^{\prime\prime} ⋯\cdots ⋮\vdots ⟨\langle ⟩\rangle ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor "
        + @"↔\leftrightarrow ↕\updownarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow "
        + @"↦\mapsto ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow ⟶\longrightarrow ⟵\longleftarrow ⇌\rightleftharpoons "
        + @"✗\times ✘\times ✕\times ✖\times ⨯\times ●\bullet ○\circ △\bigtriangleup ▽\bigtriangledown "
        + @"♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit";

    // The same with a command for text.
    private const string TextEntries =
        @"–\textendash —\textemdash ‘\textquoteleft ’\textquoteright “\textquotedblleft ”\textquotedblright "
        + @"„\quotedblbase …\textellipsis †\textdagger ‡\textdaggerdbl •\textbullet ‰\textperthousand €\texteuro "
        + @"™\texttrademark ←\textleftarrow →\textrightarrow ↑\textuparrow ↓\textdownarrow";

    // The same with a place in one of the AMS fonts, which every LaTeX has without their package.
    private const string AmsEntries =
        "✓a58 ✔a58 □a03 ■a04 ◊a06 ◇a06 ◆a07 ≲a2E ≳a26 ∴a29 ∵a2A ≜a2C ★a46 ▲a4E ▼a48 ▶a49 ◀a4A "
        + "ℂb43 ℕb4E ℙb50 ℚb51 ℝb52 ℤb5A 𝔼b45";

    private const string Raised = "⁰⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡ";
    private const string Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ";

    // These capitals look as Latin ones do.
    private const string GreekCapitals = "ΑΒΕΖΗΙΚΜΝΟΡΤΧ";
    private const string LatinCapitals = "ABEZHIKMNOPTX";

    private static readonly Dictionary<Rune, string> InMath = Parsed(MathEntries);
    private static readonly Dictionary<Rune, string> InText = Parsed(TextEntries);
    private static readonly Dictionary<Rune, string> InAmsFonts = Parsed(AmsEntries);
    private static readonly Dictionary<Rune, string> Accents = Parsed(
        "\u0302\\hat \u0303\\tilde \u0304\\bar \u0305\\bar \u0307\\dot \u20D7\\vec"
    );

    public static string Of(Rune letter)
    {
        var text = letter.ToString();
        if (letter.Value <= 0xFF)
            return text;
        if (InText.TryGetValue(letter, out var command))
            return command + "{}";
        if (InMath.TryGetValue(letter, out var symbol))
            return $"${{{symbol}}}$";
        if (InAmsFonts.TryGetValue(letter, out var place))
            return $@"{{\usefont{{U}}{{ms{place[0]}}}{{m}}{{n}}\char""{place[1..]}}}";
        if (GreekCapitals.IndexOf(text, StringComparison.Ordinal) is >= 0 and var capital)
            return $"{LatinCapitals[capital]}";
        if (Raised.Contains(text, StringComparison.Ordinal))
            return $@"\textsuperscript{{{Of(PlainForm(letter))}}}";
        if (Lowered.Contains(text, StringComparison.Ordinal))
            return $@"\textsubscript{{{Of(PlainForm(letter))}}}";
        if (IsMathLetter(letter) && PlainForm(letter) is var plain && plain != letter)
            return plain.IsAscii ? $"${{{plain}}}$" : Of(plain);
        return Invariant($"{Command}{{{text}}}{{{letter.Value:X4}}}");
    }

    /// <summary>A variable with a hat or a bar, or null if these are not that.</summary>
    public static string? Accented(Rune letter, Rune accent)
    {
        var variable = letter.IsAscii && Rune.IsLetter(letter) ? letter.ToString() : InMath.GetValueOrDefault(letter);
        return variable is not null && Accents.TryGetValue(accent, out var command)
            ? $"${{{command}{{{variable}}}}}$"
            : null;
    }

    private static bool IsMathLetter(Rune letter) => letter.Value is 0x210E or (>= 0x1D400 and <= 0x1D7FF);

    private static Rune PlainForm(Rune letter) =>
        Rune.GetRuneAt(letter.ToString().Normalize(NormalizationForm.FormKC), 0);

    private static Dictionary<Rune, string> Parsed(string entries) =>
        entries
            .Split(' ')
            .ToDictionary(
                entry => Rune.GetRuneAt(entry, 0),
                entry => entry[Rune.GetRuneAt(entry, 0).Utf16SequenceLength..]
            );
}
