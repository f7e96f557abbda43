-- Turns the parts of a document into calls of the functions in report.typ.

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0") .. '"'
end

local function raw(code)
  return pandoc.RawBlock("typst", code)
end

-- Typst gives a meaning to most signs, and none to anything inside a string.
local function Str(word)
  if word.text:find("[^A-Za-z]") then
    return pandoc.RawInline("typst", "#" .. quoted(word.text) .. ";")
  end
end

-- Brackets sized by hand come out badly, so pairs of them take the size of what they hold.
local function Math(equation)
  local half, opened = equation.text:gsub("\\[bB]igg?l?([(%[])", "\\left%1")
  local whole, closed = half:gsub("\\[bB]igg?r?([)%]])", "\\right%1")
  equation.text = opened == closed and whole or equation.text
  return equation
end

local function Div(div)
  local arguments = {}
  for name, value in pairs(div.attributes) do
    if name ~= "part" then
      table.insert(arguments, name .. ": " .. quoted(value))
    end
  end
  local call = "#" .. div.attributes.part .. "(" .. table.concat(arguments, ", ") .. ")["
  local label = div.identifier == "" and "" or " <" .. div.identifier .. ">"
  return { raw(call) } .. div.content .. { raw("]" .. label) }
end

-- A row stays on one page, unless it might be taller than a page.
local function Table(grid)
  for _, row in ipairs(grid.bodies[1] and grid.bodies[1].body or {}) do
    for _, cell in ipairs(row.cells) do
      if #pandoc.utils.stringify(cell.contents) > 500 then
        return { raw("#[#set table.cell(breakable: true)"), grid, raw("]") }
      end
    end
  end
end

local function Header(header)
  if header.level > 1 then
    return header
  end
  local simulated = tostring(header.attributes.simulated == "yes")
  return { raw("#new-page(simulated: " .. simulated .. ")"), header }
end

-- Tables are measured before their words become Typst's strings.
return { { Table = Table }, { Str = Str, Math = Math, Div = Div, Header = Header } }
