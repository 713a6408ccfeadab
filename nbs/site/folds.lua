-- Fold what follows the headings "Solution" and "Checking the paper", as tools/fold_cells.py
-- does for JupyterLab. A fold ends at the next heading of the same level or a higher one.

local summaries = {
  ["Solution"] = "Solution",
  ["Checking the paper"] = "Show the errata and the remaining checks",
}

local function ends_fold(block, level)
  return block == nil or (block.t == "Header" and block.level <= level)
end

function Pandoc(page)
  local blocks = pandoc.Blocks({})
  local k = 1
  while page.blocks[k] do
    local block = page.blocks[k]
    local title = block.t == "Header" and pandoc.utils.stringify(block)
    k = k + 1
    if title ~= "Solution" then
      blocks:insert(block)
    end
    if summaries[title] then
      local inside = pandoc.Blocks({ pandoc.RawBlock("html", "") })
      while not ends_fold(page.blocks[k], block.level) do
        inside:insert(page.blocks[k])
        k = k + 1
      end
      local opening = '<details class="fold"><summary>' .. summaries[title] .. "</summary>"
      blocks:extend({ pandoc.RawBlock("html", opening), pandoc.Div(inside, { class = "folded" }) })
      blocks:insert(pandoc.RawBlock("html", "</details>"))
    end
  end
  page.blocks = blocks
  return page
end
