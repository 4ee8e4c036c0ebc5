-- A pandoc filter that turns TeX into Typst. pandoc's own conversion loses the sizes of fractions and brackets, the
-- rules of an array and some spaces. So those go through it as marks, \text{@name}, for the functions in book.typ.

local LONGEST_UNBROKEN = 18 -- symbols of a formula that may not be split between lines

local MACROS = [[
\renewcommand{\tfrac}[2]{\frac{\text{@tfrac}#1}{#2}}
\renewcommand{\dfrac}[2]{\frac{\text{@dfrac}#1}{#2}}
]]

-- Each is a Lua pattern and its replacement.
local IN_TEX = {
  { "\\\\([^%[])", "\\\\ %1" }, -- so that the end of a row cannot be read as the start of a command
  { "\\;", "\\text{@thick}" },
  { "\\:", "\\text{@med}" },
  { "\\!", "\\text{@backspace}" },
  { "{,}", "\\text{@thousands}" },
  { "\\[lr]?Vert", "\\|" },
  { "(\\left)%s*\\|", "%1\\Vert " }, -- a mark cannot be given a size
  { "(\\right)%s*\\|", "%1\\Vert " },
  { "(\\[bB]igg?[lrm]?)%s*\\|", "%1\\Vert " },
  { "\\|", "\\text{@doublebar}" },
  { "\\[bB]igg?[lr]?%.", "" }, -- no bracket, which pandoc would print as a full stop
  { "{\\rm%s+([^{}]*)}", "{\\mathrm{%1}}" },
  { "\\tag{(.-)}", "\\qquad\\text{(%1)}" },
  { "\\operatorname{(%a+)}", "\\text{@op %1}" },
}
local IN_WORDS = { -- where a mark cannot stand
  { "\\[;:]", " " },
  { "\\!", "" },
  { "{,}", "," },
}
local IN_TYPST = {
  { '(mat%(delim: [^,]*, )upright%("@rules (.-)"%)', "%1augment: #(%2), " },
  { 'frac%(upright%("@(%afrac)"%)', "%1(" },
  { 'upright%("@op (%a+)"%)', 'op("%1")' },
  { 'upright%("@(%a+)"%)', "%1" },
  { 'upright%((".-")%)', "words(%1)" },
  { '"%) (\\[(/])', '")%1' }, -- no space between words and a bracket or a slash
  { '\\/ (%a+%(")', "\\/%1" },
  { "#scale%(x: (%d+)%%, y: %d+%%%)%[(\\?.[^%]]*)%]", "big(%2, #%1%%)" },
  { "big%(bar%.v%.double", "big(doublebar" },
  { "big%(([{}])", "big(\\%1" },
  { "\\|", " singlebar" },
}

local function replaced(text, replacements)
  for _, pair in ipairs(replacements) do
    text = text:gsub(pair[1], pair[2])
  end
  return text
end

local function count(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

local function with_plain_words(tex)
  return (tex:gsub("(\\%a+)(%b{})", function(command, argument)
    if command:match("^\\text") or command == "\\mbox" then
      return command .. replaced(argument, IN_WORDS)
    end
    return command .. with_plain_words(argument)
  end))
end

-- pandoc allows the end of a row only inside an environment.
local function with_rows_gathered(tex)
  local outside = tex:gsub("\\begin(%b{}).-\\end%1", ""):gsub("%b{}", "")
  return outside:match("\\\\") and "\\begin{gathered}" .. tex .. "\\end{gathered}" or tex
end

-- TeX leaves a gap before the conditions of cases, and between pairs of aligned columns.
local function with_gaps(tex)
  tex = tex:gsub("\\begin{cases}.-\\end{cases}", function(cases)
    return (cases:gsub("&", "&\\quad "))
  end)
  return (tex:gsub("\\begin{aligned}.-\\end{aligned}", function(rows)
    if count(rows, "\\begin") == 1 then
      return (rows:gsub("\\\\", "\0"):gsub("(&[^&\0]*)&", "%1\\quad &"):gsub("\0", "\\\\"))
    end
  end))
end

-- A Typst array of how many matches of `item` come before each match of `rule`.
local function places(text, rule, item)
  local found = ""
  for position in text:gmatch("()" .. rule) do
    found = found .. count(text:sub(1, position), item) .. ","
  end
  return "(" .. found .. ")"
end

-- Each array's rules become a mark in its first cell.
local function with_rules(tex)
  return (tex:gsub("(\\begin{array}%s*(%b{}))(.-)\\end{array}", function(opening, columns, rows)
    if columns:match("|") or rows:match("\\hline") then
      local rules = ("vline: %s, hline: %s"):format(places(columns, "|", "[lcr]"), places(rows, "\\hline", "\\\\"))
      local cells = rows:gsub("\\hline", ""):gsub("\\\\%s*$", "")
      return ("%s\\text{@rules %s}%s\\end{array}"):format(opening, rules, cells)
    end
  end))
end

local function is_short_relation(formula)
  local symbols = formula.text:gsub("\\%a+", "x"):gsub("[%s{}^_]", "")
  local can_break = formula.text:match("[-+=<>]") or formula.text:match("\\[lg]e")
  return formula.mathtype == "InlineMath" and can_break and #symbols <= LONGEST_UNBROKEN
end

local function prepared(formula)
  local tex = replaced(with_plain_words(formula.text), IN_TEX)
  tex = with_rows_gathered(with_rules(with_gaps(tex)))
  return pandoc.Math(formula.mathtype, tex:match("\\[td]frac") and MACROS .. tex or tex)
end

-- All the formulas are converted in one go, which is several times as quick as one by one.
function Pandoc(document)
  local formulas = pandoc.Blocks({})
  document:walk({
    Math = function(formula)
      formulas:insert(pandoc.Plain({ prepared(formula), pandoc.RawInline("typst", "\0") }))
    end,
  })
  local converted = pandoc.write(pandoc.Pandoc(formulas), "typst", { wrap_text = "none" }):gmatch("%s*([^\0]*)\0")
  return document:walk({
    Math = function(formula)
      local typst = converted()
      if typst:sub(1, 1) ~= "$" then
        error("This maths could not be converted: " .. formula.text, 0)
      end
      typst = replaced(typst, IN_TYPST)
      if typst:match("@rules") then
        error("An array with rules needs two columns or more, between \\left( and \\right): " .. formula.text, 0)
      end
      return pandoc.RawInline("typst", is_short_relation(formula) and "#box(" .. typst .. ");" or typst)
    end,
  })
end
