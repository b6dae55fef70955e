; A per-user installer: it writes only to the user's own folders and registry, and needs no administrator.
; makensis -DVERSION=... -DFOLDER=the frozen app -DICON=... -DOUTPUT=... installer.nsi

Unicode true
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
Name "bedcore ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\bedcore"

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\bedcore"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\bedcore-gui.exe"

!include MUI2.nsh
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; By name, so that a season which someone saved beside the program is never removed.
!macro RemoveProgram
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
    Delete "$INSTDIR\bedcore.exe"
    Delete "$INSTDIR\bedcore-gui.exe"
    Delete "$INSTDIR\README.txt"
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Section
    !insertmacro RemoveProgram
    SetOutPath "$INSTDIR"
    File /r "${FOLDER}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetOutPath "$DOCUMENTS" ; Where the shortcut starts.
    CreateShortcut "$SMPROGRAMS\bedcore.lnk" "$INSTDIR\bedcore-gui.exe"

    WriteRegStr HKCU "Software\Classes\.bedcore" "" "bedcore.Season"
    WriteRegStr HKCU "Software\Classes\bedcore.Season" "" "bedcore season"
    WriteRegStr HKCU "Software\Classes\bedcore.Season\DefaultIcon" "" "$INSTDIR\bedcore-gui.exe,0"
    WriteRegStr HKCU "Software\Classes\bedcore.Season\shell\open\command" "" '"$INSTDIR\bedcore-gui.exe" "%1"'
    !insertmacro TellExplorer

    WriteRegStr HKCU "${LISTING}" DisplayName "bedcore"
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\bedcore-gui.exe"
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\bedcore.lnk"
    DeleteRegKey HKCU "Software\Classes\.bedcore"
    DeleteRegKey HKCU "Software\Classes\bedcore.Season"
    DeleteRegKey HKCU "${LISTING}"
    !insertmacro TellExplorer
SectionEnd
