-- A pandoc filter for one file's headings, links, pictures and blocks. The functions that it calls are in book.typ.

local LONGEST_LEAD_IN = 60 -- words and spaces: about two lines
local START_OF_A_TITLE = 5 -- after a lesson's number, a space, the dot and a space

local name -- the file's path within the course
local in_book = {}
local is_section
local new_title

local function typst(code)
  return pandoc.RawBlock("typst", code)
end

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0") .. '"'
end

local function label(file, anchor)
  return file:gsub("/", ":") .. (anchor == "" and "" or ":" .. anchor)
end

local function typst_label(text)
  return "label(" .. quoted(text) .. ")" -- unlike <text>, this may hold a space
end

local function unescaped(url)
  return (url:gsub("%%(%x%x)", function(code)
    return string.char(tonumber(code, 16))
  end))
end

local function call(code, blocks)
  return pandoc.Blocks({ typst("#" .. code .. "[") }):extend(blocks):extend({ typst("]") })
end

local function read_settings(meta)
  name = meta.name
  is_section = meta["is-section"]
  new_title = meta["new-title"]
  for file in (meta.book or ""):gmatch("[^|]+") do
    in_book[file] = true
  end
end

local function resolved(relative)
  if relative == "" then
    return name
  end
  local parts = pandoc.List()
  for part in (name .. "/../" .. relative):gmatch("[^/]+") do
    if part == ".." then
      parts:remove()
    elseif part ~= "." then
      parts:insert(part)
    end
  end
  return table.concat(parts, "/")
end

local function Link(link)
  if link.target:match("^%a+:") then
    local words = pandoc.utils.stringify(link)
    if words == link.target or words:match("^doi:") then
      return link
    end
    return { link, pandoc.RawInline("typst", "#address(" .. quoted(link.target) .. ");") }
  end
  local relative, anchor = unescaped(link.target):match("^([^#]*)#?(.*)")
  local file = resolved(relative)
  if not in_book[file] then
    return link.content
  end
  link.target = "#" .. label(file, anchor)
  if file:match("^notebooks/%d") and anchor == "" then
    return link -- a lesson's number is enough to find it
  end
  return { link, pandoc.RawInline("typst", "#page-of(" .. typst_label(label(file, anchor)) .. ");") }
end

local function heading(header)
  local text = pandoc.utils.stringify(header)
  local lesson = text:match("^(%d%d) · ")
  header.identifier = label(name, header.level == 1 and "" or header.identifier)
  if header.level == 1 and lesson and not is_section then
    local title = pandoc.Inlines({ table.unpack(header.content, START_OF_A_TITLE) })
    title:insert(1, pandoc.RawInline("typst", "#heading(numbering: (..) => " .. quoted(lesson) .. ")["))
    title:insert(pandoc.RawInline("typst", "] #" .. typst_label(header.identifier)))
    return pandoc.Blocks({ pandoc.Plain(title) })
  elseif header.level == 1 and new_title then
    header.content = pandoc.Inlines(new_title)
  end
  if is_section then
    header.level = header.level + 1
  end
  return pandoc.Blocks(text == "Check yourself" and { header, typst("#question") } or { header })
end

-- A title is labelled with its file's name, and a link may also name its words.
local function Header(header)
  local by_words = typst("#metadata(none) #" .. typst_label(label(name, header.identifier)))
  local is_title = header.level == 1 and header.identifier ~= ""
  local blocks = heading(header)
  return is_title and blocks:extend({ by_words }) or blocks
end

-- "[3 marks]" at the end of a paragraph goes to the right margin.
local function Inlines(inlines)
  local first = #inlines - 2
  local marks = first > 0 and pandoc.utils.stringify({ table.unpack(inlines, first) }):match("^%[%d+ marks?%]$")
  if marks then
    local words = pandoc.Inlines({ table.unpack(inlines, 1, first - 1) })
    return words:extend({ pandoc.RawInline("typst", "#marks(" .. quoted(marks) .. ")") })
  end
end

local function Para(para)
  local first = para.content[1]
  if first.tag == "Image" and #para.content == 1 then
    local alt = quoted(pandoc.utils.stringify(first.caption))
    return typst(("#picture(%s, %s, %s)"):format(quoted(first.src), alt, quoted(first.title)))
  end
  local lead = first.tag == "Strong" and pandoc.utils.stringify(first) or ""
  if lead:match("^Predict[.:]$") then
    return call("prediction", { para })
  elseif lead:match("^%d+%. ") then
    return { typst("#question"), para }
  elseif #para.content == 1 and (first.tag == "Strong" or first.tag == "Emph") then
    return call("lead-in", { para })
  end
end

local function Div(div)
  local arguments = pandoc.List()
  for key, value in pairs(div.attributes) do
    arguments:insert(key .. ": " .. quoted(value))
  end
  return call(div.classes[1] .. "(" .. table.concat(arguments, ", ") .. ")", div.content)
end

local function is_formula(block)
  return block.tag == "Para" and block.content[1].mathtype == "DisplayMath"
end

-- No page should start with the pointer to an answer, a question's marks, or a formula without the words that lead to
-- it. None should end with a heading and the line that introduces its first section.
local function must_stay_with_next(previous, block, following)
  local is_short = block.tag == "Para" and #block.content <= LONGEST_LEAD_IN
  return (following.tag == "Div" and following.classes[1] == "pointer")
    or (is_formula(block) and following.tag == "Para" and following.content[1].tag == "RawInline")
    or (is_short and is_formula(following))
    or (is_short and previous and previous.tag == "Header" and following.tag == "Header")
end

local function Blocks(blocks)
  for index = 1, #blocks - 1 do
    if must_stay_with_next(blocks[index - 1], blocks[index], blocks[index + 1]) then
      blocks[index] = pandoc.Div(blocks[index], { class = "lead-in" })
    end
  end
  return blocks
end

-- pandoc would drop HTML without a word, and print TeX that is outside dollar signs as it stands.
local function refuse_html(raw)
  if raw.format == "html" and not raw.text:match("^<!%-%-") then
    error("The book cannot print this HTML: " .. raw.text, 0)
  end
end

local function refuse_tex(word)
  if word.text:match("\\%a") or word.text:gsub("%$%d", ""):match("%$") then -- a dollar sign may only start a price
    error("This TeX is not between a pair of dollar signs: " .. word.text, 0)
  end
end

-- Alt text is plain text, and may hold anything.
local function leave_unread(image)
  return image, false
end

return {
  { Meta = read_settings, RawBlock = refuse_html, RawInline = refuse_html },
  { traverse = "topdown", Image = leave_unread, Str = refuse_tex },
  { Blocks = Blocks, Inlines = Inlines },
  { Link = Link, Header = Header, Para = Para, Div = Div },
}
