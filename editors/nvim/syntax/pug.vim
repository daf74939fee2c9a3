" Pug, for views and for a module's fences. Neovim has none, and it must not include Markdown, which includes this.
if exists('b:current_syntax') | finish | endif

syntax cluster pugAfterTag contains=pugClass,pugAttributes,pugCode,pugNested,pugText
syntax match pugStart /^\s*\ze[^ \t`~]/ nextgroup=pugComment,pugKeyword,pugTag,pugClass,pugCode,pugText
syntax match pugTag /+\=\w\+\%([:-]\w\+\)*/ contained nextgroup=@pugAfterTag
syntax match pugClass /[.#][[:alnum:]_-]\+/ contained nextgroup=@pugAfterTag
syntax match pugNested /:\s\+/ contained nextgroup=pugTag,pugClass
syntax match pugText /[ |].*/ contained contains=pugInterpolation
syntax region pugCode matchgroup=Operator start=/!\==\|-/ end=/$/ contained keepend contains=@pugValue
syntax region pugKeyword matchgroup=Keyword end=/$/ contained keepend contains=@pugValue
      \ start=/\v(else if|if|else|unless|each|for|while|case|when|default|mixin|block|extends|include|append|prepend|doctype)\ze(\s|:|$)/
syntax match pugComment +//.*+ contained

syntax cluster pugValue contains=pugString,pugNumber
syntax region pugAttributes matchgroup=Delimiter start=/(/ end=/)\|^\ze\s*```/ contained contains=pugName,pugBrackets,@pugValue nextgroup=@pugAfterTag
syntax region pugBrackets matchgroup=Delimiter start=/(/ end=/)\|^\ze\s*```/ contained contains=pugBrackets,@pugValue
syntax match pugName /[[:alnum:]_:.-]\+\ze!\==[^=>]/ contained
syntax region pugInterpolation matchgroup=Special start=/[#!]{/ end=/}/ contained oneline contains=@pugValue
syntax region pugString start=/\z(["'`]\)/ skip=/\\./ end=/\z1/ contained oneline
syntax match pugNumber /\<\d\+\%(\.\d\+\)\=\>/ contained

highlight default link pugTag Statement
highlight default link pugClass Function
highlight default link pugName Identifier
highlight default link pugString String
highlight default link pugNumber Number
highlight default link pugComment Comment

let b:current_syntax = 'pug'
