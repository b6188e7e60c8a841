; The per-user installer. build.py defines VERSION, COMPRESSOR, PAYLOAD, WORK, OUTPUT, SIZE and TARGET.
; Silent: setup.exe /S [/D=C:\Some folder]

Target ${TARGET}
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
ManifestDPIAware true

!define NAME "PAF Desk"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\PAFDesk"
!define TYPE "PAFDesk.Project"

Name "${NAME} ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "${NAME}"
VIAddVersionKey "FileDescription" "${NAME} installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "MIT licence"

!include MUI2.nsh
!include LogicLib.nsh
!define MUI_ICON "${WORK}\icon.ico"
!define MUI_UNICON "${WORK}\icon.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\pafdeskw.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
; The installer follows the system's language. Its own pages come translated with NSIS.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE SpanishInternational
!insertmacro MUI_LANGUAGE French
!insertmacro MUI_LANGUAGE PortugueseBR
LangString Running ${LANG_ENGLISH} "${NAME} is running. Close it, then try again."
LangString Running ${LANG_SPANISHINTERNATIONAL} "${NAME} está abierto. Ciérrelo y vuelva a intentarlo."
LangString Running ${LANG_FRENCH} "${NAME} est ouvert. Fermez-le, puis réessayez."
LangString Running ${LANG_PORTUGUESEBR} "${NAME} está aberto. Feche-o e tente de novo."
LangString Project ${LANG_ENGLISH} "${NAME} project"
LangString Project ${LANG_SPANISHINTERNATIONAL} "Proyecto de ${NAME}"
LangString Project ${LANG_FRENCH} "Projet ${NAME}"
LangString Project ${LANG_PORTUGUESEBR} "Projeto do ${NAME}"

; A running program cannot be opened for writing. Stop before anything is half replaced.
!macro RequireClosed PROGRAM
  ${If} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${If} ${Errors}
      MessageBox MB_OK|MB_ICONSTOP "$(Running)" /SD IDOK
      SetErrorLevel 2
      Quit
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

Section
  !insertmacro RequireClosed pafdeskw.exe
  !insertmacro RequireClosed pafdesk.exe
  ; An upgrade first lets the old version remove its own files.
  ${If} ${FileExists} "$INSTDIR\uninstall-pafdesk.exe"
    ExecWait '"$INSTDIR\uninstall-pafdesk.exe" /S _?=$INSTDIR'
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${PAYLOAD}\*"
  WriteUninstaller "$INSTDIR\uninstall-pafdesk.exe"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\pafdeskw.exe"

  ReadRegStr $0 HKCU "Software\Classes\.paf" ""
  ${If} $0 != "${TYPE}"
    WriteRegStr HKCU "${ENTRY}" "FormerType" $0
  ${EndIf}
  WriteRegStr HKCU "Software\Classes\.paf" "" "${TYPE}"
  WriteRegStr HKCU "Software\Classes\${TYPE}" "" "$(Project)"
  WriteRegStr HKCU "Software\Classes\${TYPE}\DefaultIcon" "" "$INSTDIR\pafdeskw.exe,0"
  WriteRegStr HKCU "Software\Classes\${TYPE}\shell\open\command" "" '"$INSTDIR\pafdeskw.exe" "%1"'

  WriteRegStr HKCU "${ENTRY}" "DisplayName" "${NAME}"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "$INSTDIR\pafdeskw.exe"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\uninstall-pafdesk.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\uninstall-pafdesk.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "EstimatedSize" ${SIZE}
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
SectionEnd

Section Uninstall
  !insertmacro RequireClosed pafdeskw.exe
  !insertmacro RequireClosed pafdesk.exe
  !include "${WORK}\remove.nsh"
  Delete "$INSTDIR\uninstall-pafdesk.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${NAME}.lnk"

  ReadRegStr $0 HKCU "Software\Classes\.paf" ""
  ReadRegStr $1 HKCU "${ENTRY}" "FormerType"
  ${If} $0 == "${TYPE}"
    ${If} $1 == ""
      DeleteRegValue HKCU "Software\Classes\.paf" ""
      DeleteRegKey /ifempty HKCU "Software\Classes\.paf"
    ${Else}
      WriteRegStr HKCU "Software\Classes\.paf" "" $1
    ${EndIf}
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${TYPE}"
  DeleteRegKey HKCU "${ENTRY}"
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
SectionEnd
